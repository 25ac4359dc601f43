/* Tells from its neighbours that a stop belongs to its word. text/kept_stops.py explains the tests. */
#include "kept_stops.h"

enum { LONGEST_GUESSED = 5, LONGEST_GREETING = 4 };

/* These two read the text itself, in which no byte is a stand-in. */
static int is_small(u8 c) { return (u32)c - 'a' < 26; }

static int has_vowel(const u8 *at, const u8 *end) {
    while (at < end && !is_one_of(*at | 32, "aeiouy")) at++;
    return at < end;
}

/* As `S1`, `(3)`, `[4]` and `III` are. */
static int is_label(const KnownWords *known, const u8 *at) {
    if (is_digit(at[1])) return is_one_of(*at, "([") || (u32)*at - 'A' < 26;
    return is_one_of(at[1], "IVX") && is_one_of(*at, "IVX") && lists_of(known, at, run_end(at)) & ROMAN;
}

static int is_verse(const u8 *at) {
    const u8 *end = digits_end(at);
    return end > at && end - at <= 3 && is_one_of(*end, ":.") && is_digit(end[1]);
}

/* A chapter and verse that are no likely time of day, or a year or a page that ends a citation. */
static int is_cited(const u8 *at) {
    const u8 *end = digits_end(at);
    if (end == at || end - at > 4) return 0;
    if (!is_digit(end[1])) return end - at >= 3 && is_one_of(*end, "]).,;:");
    int is_time = begins(end, ":00") || begins(end, ":15") || begins(end, ":30") || begins(end, ":45");
    return end - at <= 3 && *end == ':' && !is_time;
}

int fst_keeps_stop(const KnownWords *known, const u8 *text, const Span *first, const Span *stop, const u8 *next,
                   int is_number) {
    int has_label = is_label(known, next);
    if (!(is_number || has_label || is_lower(*next)) || stop == first || stop->length != 1) return 0;
    const u8 *word = text + stop[-1].start, *end = word + stop[-1].length;
    if (end != text + stop->start || !is_small(*word | 32)) return 0;
    for (const u8 *at = word + 1; at < end; at++)
        if (!is_small(*at)) return 0;
    int is_title = !is_small(*word), is_cased = !is_small(text[first->start]), is_first = stop - 1 == first;
    u8 before = is_first ? ' ' : text[stop[-2].start];
    if (end - word == 1) return *end == '.' && before == '(' && is_number; /* `(b. 1901)` */
    if (*end == '!') {
        int is_inner = is_small(before) || (is_small(before | 32) && stop - first >= LONGEST_GREETING);
        return is_cased && is_title && is_inner && lists_of(known, next, run_end(next)) & LINK;
    }
    if (*end != '.') return 0;
    u32 lists = lists_of(known, word, end);
    if (has_label) return is_title && !begins(word, "No.") && lists & (NUMBERED | CITED);
    if (is_title && is_number && (lists & CITED || (lists & VERSED && is_verse(next)))) return 1;
    if (is_cased && lists & SHORTENED) return 1;
    if (is_first || end - word > LONGEST_GUESSED) return 0;
    if (before == '(' || (is_title && is_cited(next))) return 1;
    return is_cased && !has_vowel(word, end) && !(lists & UNSHORTENED);
}
