/* What the files of the raw-text splitter share. Each has a twin in text/, which gives the
 * same results. docs/using/raw-text.md describes the behaviour. */
#ifndef FST_TEXT_H
#define FST_TEXT_H

#include "vector.h"

/* The rules read a chunk's outline: one byte for each character that a reader sees, ASCII as it is
 * and else one of these. White space follows it, and at least 8 more readable bytes. */
enum { AS_LETTER = 0x80, AS_CAPITAL, AS_OPEN, AS_CLOSE, AS_DOTS, AS_DASH, AS_OTHER };
/* What these mean depends on their neighbours. A flag is half of one, and a tone is of skin. */
enum { AS_FLAG = AS_OTHER + 1, AS_MARK, AS_JOINER, AS_TONE, AS_KEYCAP, AS_ZERO_WIDTH };

typedef struct {
    const u8 *at;
    const u32 *offsets; /* of each byte in the text, and of the end. NULL if it is the text itself */
    u32 start, length;
} Chunk;

/* What a token means for the end of a sentence. The last three can end one at a line end. */
typedef enum {
    ROLE_PLAIN, ROLE_CLOSER, ROLE_ABBREVIATION, ROLE_SHORT, ROLE_EMOTICON,
    ROLE_STOP, ROLE_NUMBERED, ROLE_ELLIPSIS
} Role;

/* The lists that a word is on. Above CUT_SHIFT is where a FUSED word comes apart. */
enum {
    ABBREVIATION = 1, NAME = 2, LEADING = 4, NUMBERED = 8, STARTER = 16, PREFIX = 32, UNIT = 64,
    CLITIC = 128, ELISION = 256, DOMAIN_NAME = 512, FUSED = 1024, CLIPPED = 2048,
    SHORT_NAME = 4096, MEASURE = 8192, PACKAGE = 16384, BRACKET = 32768, CUT_SHIFT = 16
};
enum { SLOT_BITS = 11, FILTER_BITS = 13, RECENT_STAND_INS = 256 };
enum { NEVER, IF_STOPPED, ALWAYS };

typedef struct {
    u64 keys[1 << SLOT_BITS];
    u32 lists[1 << SLOT_BITS];
    u8 filter[1 << FILTER_BITS]; /* by hash: when a word of letters may need a rule */
    u32 stand_ins[RECENT_STAND_INS]; /* code points, each above its byte in an outline */
    int keep_hyphens;            /* these three are from fst_set_splitting */
    const fst_string *own_words;
    size_t own_count;
} KnownWords;

/* Reads one chunk's tokens in turn. */
typedef struct {
    const KnownWords *known;
    const u8 *first, *before, *start; /* of the chunk, of the last token, and of the next */
    const u8 *word_end;               /* set between the halves of `cannot` */
    int has_at_sign;
    int after_number; /* whether the chunk before ends in a digit */
} Scanner;

static inline int is_capital(u8 c) { return ((u32)c - 'A' < 26) | (c == AS_CAPITAL); }
static inline int is_lower(u8 c) { return ((u32)c - 'a' < 26) | (c == AS_LETTER); }
static inline int is_digit(u8 c) { return (u32)c - '0' < 10; }
static inline int is_letter(u8 c) { return ((u32)(c | 32) - 'a' < 26) | ((c | 1) == AS_CAPITAL); }

/* The splitter's innermost test, so it is one load. */
extern const u8 fst_alnums[256];
static inline int is_alnum(u8 c) { return fst_alnums[c]; }

static inline int is_one_of(u8 c, const char *set) {
    int found = 0;
    for (size_t i = 0, count = strlen(set); i < count; i++) found |= c == (u8)set[i];
    return found;
}

static inline const u8 *run_end(const u8 *at) {
    while (is_alnum(*at)) at++;
    return at;
}

/* A word's first 8 bytes in lower case. */
static inline u64 word_key(const u8 *word, size_t length) {
    return (load64(word) | 0x2020202020202020u) & fst_key_masks[length < 8 ? length : 8].low;
}

static inline size_t word_hash(u64 key, int bits) { return (size_t)(key * FIRST_MULTIPLIER >> (64 - bits)); }

static inline size_t word_slot(const KnownWords *known, u64 key) {
    size_t slot = word_hash(key, SLOT_BITS);
    while ((known->keys[slot] != key) & (known->keys[slot] != 0)) slot = (slot + 1) % (1 << SLOT_BITS);
    return slot;
}

static inline u32 lists_of(const KnownWords *known, const u8 *start, const u8 *end) {
    size_t length = (size_t)(end - start);
    return known->lists[word_slot(known, word_key(start, length))] & -(u32)(length <= 8);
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

static inline u32 offset_of(const Chunk *chunk, const u8 *at) {
    return chunk->offsets ? chunk->offsets[at - chunk->at] : chunk->start + (u32)(at - chunk->at);
}

/* text_words.c. Returns NULL if memory runs out. */
const KnownWords *fst_known_words(fst_workspace *workspace);

/* From now on the workspace's splitter leaves `words` whole, and with `keep_hyphens` all hyphenated
 * words. Each word has a period or a hyphen, but is no period alone. They are sorted by their bytes,
 * and outlive this use. Returns 0 if memory runs out. */
int fst_set_splitting(fst_workspace *workspace, int keep_hyphens, const fst_string *words, size_t count);

/* Where in the chunk the longest of those words from `start` ends, else NULL. */
const u8 *fst_own_word_end(const KnownWords *known, const u8 *text, const Chunk *chunk, const u8 *start);

/* text_missing_spaces.c. How much of the chunk comes before the first missing space, else all. */
u32 fst_missing_space(const KnownWords *known, const Chunk *chunk);

/* text_outline.c. The next chunk from *position to `end`, between which lies no ASCII white space.
 * Its length is 0 if there is none. */
Chunk fst_next_chunk(fst_workspace *workspace, const u8 *text, size_t *position, size_t end);

/* text_tokens.c. fst_next_token moves scanner->start past one token. */
Role fst_next_token(Scanner *scanner);
const u8 *fst_emoticon_end(const u8 *at);

#endif
