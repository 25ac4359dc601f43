/* The words that the splitter knows. */
#ifndef FST_KNOWN_WORDS_H
#define FST_KNOWN_WORDS_H

#include "outline.h"

/* The lists that a word is on. Above CUT_SHIFT is where a FUSED word comes apart. */
enum {
    ABBREVIATION = 1 << 0, NAME = 1 << 1, SHORT_NAME = 1 << 2, OFTEN_LAST = 1 << 3, MEASURE = 1 << 4, LEADING = 1 << 5,
    NUMBERED = 1 << 6, CITED = 1 << 7, SHORTENED = 1 << 8, UNSHORTENED = 1 << 9, EXCLAIMED = 1 << 10, LINK = 1 << 11,
    FRONTED = 1 << 12, WHEN = 1 << 13, MONTH = 1 << 14, SPEECH = 1 << 15, ROMAN = 1 << 16, STARTER = 1 << 17,
    PACKAGE = 1 << 18, PREFIX = 1 << 19, UNIT = 1 << 20, CLITIC = 1 << 21, ELISION = 1 << 22, CLIPPED = 1 << 23,
    DOMAIN_NAME = 1 << 24, BRACKET = 1 << 25, FUSED = 1 << 26, VERSED = 1 << 27, CUT_SHIFT = 28
};
/* With more slots, a workspace would not fit the static blocks of earlier programs. */
enum { SLOTS = 1856, FILTER_BITS = 13 };

typedef struct {
    u64 keys[SLOTS], multipliers[64];
    u32 lists[SLOTS];
    u8 filter[1 << FILTER_BITS]; /* by hash: the least byte after a word at which it may need a rule */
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

/* A hash of a word's first 8 bytes in lower case. The multiplier is shifted so that later bytes drop out. */
static inline u64 multiplier_for(size_t length) { return FIRST_MULTIPLIER << (length < 8 ? 64 - 8 * length : 0); }
static inline u64 word_product(const u8 *word, u64 multiplier) { return (load64(word) | 0x2020202020202020u) * multiplier; }

/* The filter's entry for a word of under 64 bytes. */
static inline size_t filter_slot(const KnownWords *known, const u8 *word, size_t length) {
    return (size_t)(word_product(word, known->multipliers[length]) >> (64 - FILTER_BITS));
}

/* Most words never do. `cannot` always does, `Yahoo` before `!` and `Mr` before a period. */
static inline int may_need_rule(const KnownWords *known, const u8 *word, size_t length, u8 next) {
    return next >= known->filter[filter_slot(known, word, length)];
}

static inline size_t word_slot(const KnownWords *known, u64 key) {
    size_t slot = word_hash(key, 16) * SLOTS >> 16;
    while ((known->keys[slot] != key) & (known->keys[slot] != 0)) slot = (slot ? slot : SLOTS) - 1;
    return slot;
}

static inline u32 lists_of(const KnownWords *known, const u8 *start, const u8 *end) {
    size_t length = (size_t)(end - start), slot = word_slot(known, word_key(start, length));
    return known->lists[slot] & -(u32)(length <= 8);
}

/* The same, but quicker, for the lists that the filter has for a word before `next`. */
static inline u32 filtered_lists(const KnownWords *known, const u8 *start, const u8 *end, u8 next) {
    return UNLIKELY(may_need_rule(known, start, (size_t)(end - start) % 64, next)) ? lists_of(known, start, end) : 0;
}

/* The same for the letters and digits from `at` on, in the lists that have longer words by their first 8. */
static inline u32 lists_at(const KnownWords *known, const u8 *at) {
    return known->lists[word_slot(known, word_key(at, (size_t)(run_end(at) - at)))];
}

static inline int is_starter(const KnownWords *known, const u8 *at) {
    return is_capital(*at) && lists_at(known, at) & STARTER;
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

#endif
