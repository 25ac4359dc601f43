/* The words that the splitter knows, and the user's own. */
#ifndef FST_KNOWN_WORDS_H
#define FST_KNOWN_WORDS_H

#include "outline.h"

/* The lists that a word is on. Above CUT_SHIFT is where a FUSED word comes apart. */
enum {
    ABBREVIATION = 1, NAME = 2, LEADING = 4, NUMBERED = 8, STARTER = 16, PREFIX = 32, UNIT = 64,
    CLITIC = 128, ELISION = 256, DOMAIN_NAME = 512, FUSED = 1024, CLIPPED = 2048,
    SHORT_NAME = 4096, MEASURE = 8192, PACKAGE = 16384, BRACKET = 32768, CUT_SHIFT = 16
};
enum { SLOT_BITS = 11, FILTER_BITS = 13 };
enum { NEVER, IF_STOPPED, ALWAYS };

typedef struct {
    u64 keys[1 << SLOT_BITS], multipliers[64];
    u16 lists[1 << SLOT_BITS];
    u8 cuts[1 << SLOT_BITS];     /* apart from the lists, to spare a small workspace 2 KB */
    u8 filter[1 << FILTER_BITS]; /* by hash: when a word of letters may need a rule */
    u32 stand_ins[RECENT_STAND_INS];
    SplitOptions options;
} KnownWords;

/* A mask for the first bytes of eight. */
static inline u64 first_bytes(size_t count) {
    static const u64 masks[] = {0, 0xFF, 0xFFFF, 0xFFFFFF, 0xFFFFFFFF, 0xFFFFFFFFFF, 0xFFFFFFFFFFFF, 0xFFFFFFFFFFFFFF, ~(u64)0};
    return masks[count < 8 ? count : 8];
}

/* A word's first 8 bytes in lower case. */
static inline u64 word_key(const u8 *word, size_t length) { return (load64(word) | 0x2020202020202020u) & first_bytes(length); }

static inline size_t word_hash(u64 key, int bits) { return (size_t)(key * FIRST_MULTIPLIER >> (64 - bits)); }

/* The filter's entry for a word of under 64 bytes. The multiplier is shifted so that later bytes drop out. */
static inline u8 *filter_of(KnownWords *known, const u8 *word, size_t length) {
    return known->filter + ((load64(word) | 0x2020202020202020u) * known->multipliers[length] >> (64 - FILTER_BITS));
}

static inline size_t word_slot(const KnownWords *known, u64 key) {
    size_t slot = word_hash(key, SLOT_BITS);
    while ((known->keys[slot] != key) & (known->keys[slot] != 0)) slot = (slot + 1) % (1 << SLOT_BITS);
    return slot;
}

static inline u32 lists_of(const KnownWords *known, const u8 *start, const u8 *end) {
    size_t length = (size_t)(end - start), slot = word_slot(known, word_key(start, length));
    return (known->lists[slot] | (u32)known->cuts[slot] << CUT_SHIFT) & -(u32)(length <= 8);
}

static inline int is_starter(const KnownWords *known, const u8 *at) {
    return is_capital(*at) && lists_of(known, at, run_end(at)) & STARTER;
}

/* Whether this word and the character after it are `www.`. */
static inline int is_web(const u8 *start, const u8 *end) {
    return end - start == 3 && *end == '.' && word_key(start, 3) == 0x777777;
}

/* Whether `-LRB-` or its like starts here. */
static inline int is_bracket(const KnownWords *known, const u8 *at) {
    return *at == '-' && at[4] == '-' && lists_of(known, at + 1, at + 4) & BRACKET;
}

/* Returns NULL if memory runs out. */
KnownWords *fst_known_words(Splitter *splitter);

/* Where in the chunk the longest own word from `start` ends, else NULL. */
const u8 *fst_own_word_end(const KnownWords *known, const u8 *text, const Chunk *chunk, const u8 *start);

#endif
