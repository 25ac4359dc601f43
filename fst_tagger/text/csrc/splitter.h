/* What one thread needs to split raw English text. Each file here has a twin in Python, one folder up.
 * docs/using/raw-text.md describes the behaviour. */
#ifndef FST_SPLITTER_H
#define FST_SPLITTER_H

#include "../../csrc/memory.h"

/* The splitter leaves `own_words` whole, and with `keep_hyphens` all hyphenated words. Each own word has
 * a period or a hyphen, but is no period alone. They are sorted by their bytes. */
typedef struct {
    int keep_hyphens;
    const fst_string *own_words;
    size_t own_count;
} SplitOptions;

typedef struct Splitter {
    Memory *memory;
    const SplitOptions *options; /* read once, when the splitter is first used */
    Buffer known_words, cuts, outline, offsets;
} Splitter;

#endif
