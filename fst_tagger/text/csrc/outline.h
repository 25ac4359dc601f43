/* The characters of raw text, as the splitter's rules see them. */
#ifndef FST_OUTLINE_H
#define FST_OUTLINE_H

#include "../../csrc/vector.h"
#include "splitter.h"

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

static inline const u8 *digits_end(const u8 *at) {
    while (is_digit(*at)) at++;
    return at;
}

static inline const u8 *same_end(const u8 *at) {
    for (u8 first = *at; *at == first;) at++;
    return at;
}

static inline int begins(const u8 *at, const char *text) { return !memcmp(at, text, strlen(text)); }
static inline int is_title(const u8 *at) { return is_capital(at[0]) && is_lower(at[1]); }

static inline u32 offset_of(const Chunk *chunk, const u8 *at) {
    return chunk->offsets ? chunk->offsets[at - chunk->at] : chunk->start + (u32)(at - chunk->at);
}

/* Code points that were met lately, each above its byte in an outline. */
enum { RECENT_STAND_INS = 256 };

/* Reads one character. */
u8 fst_next_stand_in(u32 *recent, const u8 **cursor, const u8 *end);

/* The next chunk from *position to `end`, between which lies no ASCII white space. Its length is 0 if
 * there is none. */
Chunk fst_next_chunk(Splitter *splitter, u32 *recent, const u8 *text, size_t *position, size_t end);

#endif
