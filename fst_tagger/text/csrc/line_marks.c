#include "line_marks.h"

const u8 fst_ends_mark[256] = {
    ['.'] = 1, [')'] = 1, ['*'] = 1, ['-'] = 1, ['+'] = 1, ['#'] = 1, ['|'] = 1, ['='] = 1, ['_'] = 1,
};

static int is_line_mark(const u8 *at, const u8 *end) {
    ptrdiff_t same = same_end(at) - at;
    if (is_one_of(*at, "`~")) return same >= 3;
    return at + same == end && (*at == '#' ? same <= 6 : *at == '|' ? same == 1 : is_one_of(*at, "-=*_") && same >= 3);
}

/* Where `12`, `1.2.3`, `b` or `IV` ends, else NULL. */
static const u8 *label_end(const KnownWords *known, const u8 *at) {
    if (is_digit(*at)) {
        at += 1 + is_digit(at[1]);
        while (*at == '.' && is_digit(at[1])) at += 2 + is_digit(at[2]);
        return at;
    }
    const u8 *end = at;
    for (u32 first = is_capital(*at) ? 'A' : 'a'; *end - first < 26;) end++;
    return end - at == 1 || lists_of(known, at, end) & ROMAN ? end : NULL;
}

static const u8 *past_emphasis(const u8 *at) { return at + (*at == '*') + (*at == '*' && at[1] == '*'); }

Mark fst_mark_of(const KnownWords *known, const u8 *at, const u8 *end, int is_at_margin) {
    if (end - at == 1 && is_one_of(*at, "-*+")) return MARK_ITEM;
    if (!is_alnum(*at) && is_line_mark(at, end)) return is_at_margin ? MARK_LINE : MARK_NONE;
    at = past_emphasis(at);
    int is_opened = *at == '(';
    const u8 *label = at + is_opened, *stop = label_end(known, label);
    if (!stop || !is_one_of(*stop, ".)")) return MARK_NONE;
    const u8 *last = stop + (*stop == '.' && stop[1] == ')');
    if (past_emphasis(last + 1) != end) return MARK_NONE;
    if (*last == ')') return MARK_ITEM;
    if (is_opened || is_one_of(*label, "kuy")) return MARK_NONE; /* words, in chat */
    return is_capital(*label) || (stop - label == 1 && is_one_of(*label, "cpv")) ? MARK_DOUBTFUL : MARK_ITEM;
}
