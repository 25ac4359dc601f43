/* Reads JSON's values from a padded text. No loop passes a line end. Each function moves *at past what it
 * has read, and returns 0 or NULL for anything that is malformed, or that is better left to Python. */
#ifndef FST_JSON_VALUES_H
#define FST_JSON_VALUES_H

#include "../../../csrc/platform.h"

static inline u8 *after_blanks(u8 *at) {
    while (*at == ' ' || *at == '\t') at++;
    return at;
}

static inline int takes(u8 **at, u8 wanted) {
    if (*(*at = after_blanks(*at)) != wanted) return 0;
    ++*at;
    return 1;
}

/* What a string may have in it. */
enum { HAS_ESCAPE = 1, HAS_BREAK = 2 /* a tab, a line end or a NUL */, HAS_HALF_CHARACTER = 4 };

/* Leaves the string as it is written, without its quotes, in *written. */
int fst_read_string(u8 **at, U8s *written, int *has);
/* Returns the end of what it wrote. `out` may be the string itself, since a character is never longer. */
u8 *fst_unescape(U8s written, u8 *out);
int fst_skip_value(u8 **at, int depth);

#endif
