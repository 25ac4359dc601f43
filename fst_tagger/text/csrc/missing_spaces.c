/* Finds where a writer left out the space between two sentences, as in `ended.We`.
 * text/missing_spaces.py explains the tests. */
#include "missing_spaces.h"

static int all_are(int (*test)(u8), const u8 *start, const u8 *end) {
    while (start < end && test(*start)) start++;
    return start == end;
}

/* The word from `start`, with `before` before it, ends in the punctuation `at`. */
static int starts_sentence(const KnownWords *known, u8 before, const u8 *start, const u8 *at) {
    const u8 *end = run_end(at + 1);
    size_t left = (size_t)(at - start);
    if (is_one_of(*end, "(_") || (*end == '.' && (is_lower(end[1]) || is_digit(end[1]))))
        return 0; /* more of a name follows */
    if ((*at == '.' && at[-1] == '.') || (*end == '`' && !is_alnum(end[1]))) return 0;
    int is_word = left > 1 || (left == 1 && is_one_of(before, "'`"));
    u32 right = lists_of(known, at + 1, end);
    if (end - at == 2) return right & STARTER && is_word && is_lower(at[-1]) && !is_one_of(*end, ".-");
    if (!all_are(is_lower, at + 2, end)) return right & STARTER && left > 3 && is_capital(at[-1]);
    if (right & STARTER || *at != '.') return 1;
    return (is_word || (left == 1 && !is_letter(*start))) &&
           (is_one_of(before, " ([\"',-") || before == AS_OPEN) &&
           (all_are(is_lower, start, at) || all_are(is_digit, start, at)) &&
           !(lists_of(known, start, left < 8 ? at : start + 8) & PACKAGE) && !(right & DOMAIN_NAME);
}

u32 fst_missing_space(const KnownWords *known, const Chunk *chunk) {
    const u8 *first = chunk->at, *end = first + chunk->length;
    int is_dotted = 0;
    for (const u8 *left = first, *at; left < end && (at = run_end(left)) < end; left = at + 1) {
        if ((is_one_of(*at, "/\\") && is_dotted) || is_web(left, at)) break; /* the rest is an address */
        is_dotted |= is_one_of(*at, ".:");
        if (at > first && is_one_of(*at, ".!?") && is_capital(at[1]) &&
            starts_sentence(known, left > first ? left[-1] : ' ', left, at))
            return (u32)(at + 1 - first);
    }
    return chunk->length;
}
