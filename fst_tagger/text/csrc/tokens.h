/* The tokens of one chunk. */
#ifndef FST_TOKENS_H
#define FST_TOKENS_H

#include "known_words.h"

/* What a token means for the end of a sentence. A stop or an ellipsis can end one at a line end. */
typedef enum {
    ROLE_PLAIN, ROLE_CLOSER, ROLE_NOTE, ROLE_EMOTICON, ROLE_ABBREVIATION, ROLE_SHORT, ROLE_TIME,
    ROLE_STOP, ROLE_NUMBERED, ROLE_ELLIPSIS,
    ROLE_OWN_STOP /* of an own word such as `Yahoo!`, which then counts as an abbreviation that keeps its stop */
} Role;

/* Reads one chunk's tokens in turn. */
typedef struct {
    const KnownWords *known;
    const u8 *first, *before, *start; /* of the chunk, of the last token, and of the next */
    const u8 *word_end;               /* set between the halves of `cannot` */
    int has_at_sign;
    int after_number; /* whether the chunk before ends in a digit */
} Scanner;

/* Moves scanner->start past one token. */
Role fst_next_token(Scanner *scanner);
const u8 *fst_emoticon_end(const u8 *at);
/* Where the address at `start` ends, in the chunk that starts at `first`, else NULL. A learned splitter keeps these whole. */
const u8 *fst_whole_address_end(const KnownWords *known, const u8 *first, const u8 *start);
/* Whether the rest of the chunk may be a footnote's mark: `12`, `3,5-7`, or a raised digit. */
int fst_is_footnote(const u8 *at);

#endif
