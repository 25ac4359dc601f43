/* What one thread needs to split raw text. Each file here has a twin in Python, one folder up.
 * docs/using/raw-text.md describes the behaviour. */
#ifndef FST_SPLITTER_H
#define FST_SPLITTER_H

#include "../../csrc/memory.h"

/* A build that cannot be given own words leaves out the code that finds them. */
#if defined(FST_NO_MALLOC) || defined(FST_NEVER_SETS_WORDS)
enum { MAY_HAVE_TERMS = 0 };
#else
enum { MAY_HAVE_TERMS = 1 };
#endif

struct Splitter;
typedef size_t SplitText(struct Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted, int lines);

/* The splitter leaves the user's `terms` whole, and with `keep_hyphens` all hyphenated words. */
typedef struct {
    int keep_hyphens;
    struct Terms *terms; /* or NULL */
    SplitText *learned;  /* the model's own splitter, or NULL */
} SplitOptions;

/* One of the several words of a token. Its bytes follow, and then any padding. */
typedef struct { u32 index, length; } Respelling;
static inline size_t respelling_size(size_t length) { return sizeof(Respelling) + length + -length % sizeof(u32); }

typedef struct Splitter {
    Memory *memory;
    const SplitOptions *options; /* read once, when the splitter is first used */
    Buffer known_words, cuts, outline, offsets;
    Buffer divided; /* where each term of the last text starts that has a gap other than one space */
    size_t divided_count;
    Buffer respellings; /* those of the last text, in order */
    size_t respelled_bytes;
    size_t last_stretch; /* of a learned splitter: the first span of the last, before which the text may be cut */
} Splitter;

#endif
