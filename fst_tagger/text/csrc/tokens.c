/* Splits one chunk's outline into tokens, as the English Web Treebank does.
 * No rule looks outside the chunk, and no byte is read more than a bounded number of times. */
#include "tokens.h"

enum { LONGEST_SCHEME = 8, LONGEST_MAILBOX = 64, MOST_FOOTNOTES = 12, MOST_HOST_MARKS = 8 };

/* This and the next two return NULL if there is no such thing at `at`. */
const u8 *fst_emoticon_end(const u8 *at) {
    const u8 *end = NULL;
    if (is_one_of(*at, ":;=")) {
        const u8 *mouth = at + 1 + is_one_of(at[1], "-'");
        end = is_one_of(*mouth, "()") ? same_end(mouth) : is_one_of(*mouth, "DOPop/") ? mouth + 1 : NULL;
    } else if (begins(at, "(:") || begins(at, "<3")) {
        end = at + 2;
    } else if (begins(at, "^_^") || begins(at, "-_-")) {
        end = at + 3;
    }
    return end && !is_alnum(*end) && *end != '/' ? end : NULL;
}

static const u8 *scheme_end(const u8 *at, const u8 *run) {
    if (begins(run, "://") && run - at >= 2 && run - at <= LONGEST_SCHEME) {
        while ((u32)(*at | 32) - 'a' < 26) at++;
        return at == run ? run + 3 : NULL;
    }
    return (is_web(at, run) || begins(at, "mailto:")) && is_alnum(run[1]) ? run + 1 : NULL;
}

static const u8 *email_end(const u8 *at) {
    const u8 *end = at;
    while (end - at < LONGEST_MAILBOX && (is_alnum(*end) || is_one_of(*end, "-.+%_"))) end++;
    if (*end != '@' || !is_alnum(end[1])) return NULL;
    do end = run_end(end + 1);
    while (is_one_of(*end, "-._") && is_alnum(end[1]));
    return end;
}

static int is_in_address(u8 c) { return is_letter(c) || (c > ' ' && c <= '~' && !is_one_of(c, "\"<>`")); }

/* Punctuation after an address is the sentence's, but for a bracket that the address opened. */
static const u8 *address_end(const u8 *at) {
    const u8 *end = at;
    while (is_in_address(*end) && !begins(end, "](")) end++;
    while (end > at && is_one_of(end[-1], ".,;:!?'*)]}")) end--;
    if (*end != ')') return end;
    ptrdiff_t open = 0;
    for (; at < end; at++) open += (*at == '(') - (*at == ')');
    return end + (open > 0);
}

/* Where the target of a Markdown link ends, else NULL. It may have brackets, but none within those. */
static const u8 *target_end(const u8 *at) {
    const u8 *end = at;
    int is_open = 0;
    for (; is_in_address(*end) && !is_one_of(*end, "[]") && *end != (is_open ? '(' : ')'); end++)
        is_open ^= is_one_of(*end, "()");
    return end > at && !is_open && (*end == ')' || is_white(*end)) ? end : NULL;
}

/* Where `example.com` or `example.com/path` ends, else NULL. Its first part ends at `end`. */
static const u8 *host_end(const KnownWords *known, const u8 *end) {
    const u8 *domain = NULL;
    for (int marks = 0; marks < MOST_HOST_MARKS && is_one_of(*end, "-.") && is_alnum(end[1]); marks++)
        domain = *end == '.' ? end + 1 : NULL, end = run_end(end + 1);
    if (!domain || !(lists_of(known, domain, end) & DOMAIN_NAME)) return NULL;
    while (domain < end)
        if (!is_lower(*domain++)) return NULL;
    return *end == '/' && is_alnum(end[1]) ? address_end(end) : end;
}

const u8 *fst_whole_address_end(const KnownWords *known, const u8 *first, const u8 *start) {
    const u8 *end = start - first >= 2 && begins(start - 2, "](") ? target_end(start) : NULL;
    if (end || !is_alnum(*start) || (start > first && is_alnum(start[-1]))) return end;
    const u8 *run = run_end(start), *scheme = scheme_end(start, run);
    if (scheme) return address_end(scheme);
    return (end = email_end(start)) ? end : host_end(known, run);
}

int fst_is_footnote(const u8 *at) {
    for (int count = 0; count < MOST_FOOTNOTES; count++) {
        if (*at == AS_OTHER) {
            at++;
        } else {
            if (*at == '0' || !is_digit(*at)) return 0;
            at += 1 + is_digit(at[1]) + (is_digit(at[1]) && is_digit(at[2]));
            if (is_digit(*at)) return 0;
        }
        if (is_white(*at)) return 1;
        at += is_one_of(*at, "-,") || *at == AS_DASH;
    }
    return 0;
}

/* `pressure.12` has one, but `Fig.2`, `H.264` and `x86.1` have none. */
static int may_bear_footnote(const KnownWords *known, const u8 *start, const u8 *end) {
    for (const u8 *at = start; at < end; at++)
        if (!is_letter(*at)) return 0;
    return end - start >= 2 + is_capital(end[-1]) &&
           !(lists_of(known, start, end) & (ABBREVIATION | NAME | LEADING | NUMBERED));
}

static const u8 *letters_end(const u8 *at) {
    while (is_letter(*at)) at++;
    return at;
}

/* Where `12-Mar-2021` or `Mar-12-2021` ends, else NULL. Its first part ends at `at`. */
static const u8 *date_end(const KnownWords *known, const u8 *start, const u8 *at) {
    const u8 *month = is_digit(*start) ? at + 1 : start, *year = month == start ? digits_end(at + 1) : letters_end(month);
    int is_shaped = month == start ? *at == '-' && year - at <= 3 && letters_end(start) == at
                                   : at - start <= 4 && digits_end(start) == at;
    if (!is_shaped || *year++ != *at || !(lists_at(known, month) & MONTH)) return NULL;
    const u8 *end = digits_end(year);
    return end > year && end - year <= 4 && !is_alnum(*end) ? end : NULL;
}

/* Whether the character `at` joins the part before it to the one that ends at `after`. */
static int joins(const KnownWords *known, const u8 *start, const u8 *part, const u8 *at, const u8 *after) {
    size_t left = (size_t)(at - part), right = (size_t)(after - at - 1);
    int digits = is_digit(at[-1]) & is_digit(at[1]), letters = is_letter(at[-1]) & is_letter(at[1]);
    switch (*at) {
    case '_': return 1;
    case ':': return digits;
    case ',': return digits && is_digit(at[2]) && is_digit(at[3]) && !is_digit(at[4]);
    case '/': return digits || (letters && after - start == 3);
    case '&': return letters && left <= 2 && right <= 2;
    case '\'':
    case '`':
        if (lists_of(known, at + 1, after) & CLITIC) return is_digit(*part) && at[-1] == '0';
        return letters;
    case '-':
        if (known->options.keep_hyphens) return 1;
        if (!digits) return part == start && lists_of(known, part, at) & PREFIX;
        /* Dates and telephone numbers, but not ranges. */
        return (part > start && is_one_of(part[-1], "-/")) || (*after == '-' && is_digit(after[1])) ||
               ((left == 3 || left == 5) && right == 4);
    case '.':
        if (is_digit(at[1]) && (part == start || part[-1] == '-'))
            return !(may_bear_footnote(known, part, at) && fst_is_footnote(at + 1));
        /* `Dr.Who` is two. */
        return !(is_capital(at[1]) && part == start && lists_of(known, part, at) & (ABBREVIATION | OFTEN_LAST));
    default: return 0;
    }
}

/* A word is parts of letters and digits, with one joining character between each two.
 * Its first part ends at `end`. */
static const u8 *word_end(const KnownWords *known, const u8 *start, const u8 *end) {
    int may_be_date = is_one_of(*end, "-/") & (is_digit(*start) != is_digit(end[1]));
    const u8 *date = may_be_date ? date_end(known, start, end) : NULL;
    if (date) return date;
    for (const u8 *part = start, *after; !is_white(*end); part = end + 1, end = after) {
        if (UNLIKELY(known->options.keep_hyphens) && end - part == 1 && begins(end, ".-"))
            end += is_alnum(end[2]) && !is_bracket(known, end + 1); /* `U.S.-led` */
        if (!is_alnum(end[1]) || is_bracket(known, end)) break;
        after = run_end(end + 1);
        if (is_one_of(*end, "'`") && after - end == 2 && (end[-1] | 32) == 'n' && (end[1] | 32) == 't')
            return end - 1 > part ? end - 1 : after;
        if (*end == '/' && part > start && part[-1] == '.' && lists_of(known, part, end) & DOMAIN_NAME)
            return address_end(end);
        if (!joins(known, start, part, end, after)) break;
    }
    return end;
}

/* Where `cannot` or `5pm` comes apart, else `start`. */
static const u8 *cut(const KnownWords *known, const u8 *start, const u8 *end) {
    if (!is_digit(*start)) return start + (filtered_lists(known, start, end, 0) >> CUT_SHIFT);
    const u8 *letter = start;
    while (letter < end && !is_letter(*letter)) letter++;
    return lists_of(known, letter, end) & UNIT && letter[-1] != '-' ? letter : start;
}

static int is_abbreviation(const u8 *start, const u8 *end, u32 lists) {
    if (end - start == 1) return is_capital(*start) && *start != 'I';
    if (lists & ABBREVIATION || (lists & NAME && is_title(start))) return 1;
    if (end[-2] != '.') return 0;
    /* Initials, such as `U.S` and `Ph.D`. */
    while (end - start > 2 && is_letter(*start) && start[1 + is_letter(start[1])] == '.')
        start += 2 + is_letter(start[1]);
    return end - start == 1 && is_letter(*start);
}

static Role with_ending(const Scanner *s, const u8 **word_end) {
    const u8 *start = s->start, *end = *word_end;
    if (*end == '.' && end[1] != '.') {
        u32 lists = filtered_lists(s->known, start, end, '.');
        int after_number = start > s->first ? is_digit(start[-1]) : s->after_number;
        ++*word_end;
        if (lists & LEADING && end - start > is_capital(*start)) return ROLE_PLAIN;
        if (end - start == 3 && start[1] == '.' && (start[2] | 32) == 'm' && is_one_of(*start | 32, "ap")) return ROLE_TIME;
        if (lists & OFTEN_LAST) return ROLE_SHORT;
        if (is_abbreviation(start, end, lists) || (end[1] == ',' && is_letter(end[-1]))) return ROLE_ABBREVIATION;
        if ((lists & SHORT_NAME && is_title(start)) || (lists & MEASURE && after_number)) return ROLE_SHORT;
        *word_end = end;
        return ROLE_PLAIN;
    }
    if (*end == '!' && !is_one_of(end[1], "!?") && is_title(start) && lists_of(s->known, start, end) & EXCLAIMED)
        return ++*word_end, ROLE_ABBREVIATION;
    if (*end == ']' && start > s->first && start[-1] == '[' && is_digit(*start))
        return ROLE_CLOSER; /* a footnote's number */
    if (is_one_of(*end, "'`"))
        *word_end += !is_alnum(end[1]) && end[1] != *end && lists_of(s->known, start, end) & CLIPPED;
    else if (end - start == 1 && begins(end, "++") && is_one_of(*start, "CFcg"))
        *word_end += 2;
    else if (end - start == 1)
        *word_end += begins(start, "C#") || begins(start, "F#") || begins(start, "w/");
    else
        *word_end += end - start == 2 && begins(start, "US$");
    return ROLE_PLAIN;
}

static Role word(Scanner *s, const u8 **end) {
    if (!s->word_end) {
        const u8 *run = run_end(s->start), *scheme = scheme_end(s->start, run);
        if ((*end = scheme ? address_end(scheme) : s->has_at_sign ? email_end(s->start) : NULL))
            return ROLE_PLAIN;
        s->word_end = word_end(s->known, s->start, run);
        if ((*end = cut(s->known, s->start, s->word_end)) > s->start) return ROLE_PLAIN;
    }
    *end = s->word_end;
    s->word_end = NULL;
    return with_ending(s, end);
}

static int is_stop(u8 c) { return is_one_of(c, ".!?") | (c == AS_DOTS); }

static Role stops(const Scanner *s, const u8 **end) {
    int trails = 1;
    for (*end = s->start; is_stop(**end); ++*end) trails &= !is_one_of(**end, "!?");
    if (*end - s->start > 1 || *s->start != '.') return trails ? ROLE_ELLIPSIS : ROLE_STOP;
    return filtered_lists(s->known, s->before, s->start, '.') & NUMBERED ? ROLE_NUMBERED : ROLE_STOP;
}

/* Whether the next token starts its chunk, or follows an opening bracket or quote. */
static int is_opening(const Scanner *s) {
    return s->start == s->first || is_one_of(s->start[-1], "([$\"`") || s->start[-1] == AS_OPEN;
}

static Role punctuation(const Scanner *s, const u8 **end) {
    const u8 *at = s->start;
    if (is_alnum(at[1])) {
        if (is_bracket(s->known, at)) {
            *end = at + 5;
            return (at[1] | 32) == 'r' ? ROLE_CLOSER : ROLE_PLAIN;
        }
        int opens = is_opening(s);
        if (is_one_of(*at, "'`")) {
            *end = run_end(at + 1);
            u32 lists = lists_of(s->known, at + 1, *end);
            int is_year = is_digit(at[1]) && is_digit(at[2]) &&
                          (*end - at == 3 || (*end - at == 4 && (at[3] | 32) == 's'));
            if ((at[1] | 32) == 'n' && (at[2] == '\'' || at[2] == *at)) {
                ++*end;
                return ROLE_PLAIN;
            }
            if (lists & CLITIC && !opens) return ROLE_PLAIN;
            if (!is_one_of(**end, "'`") && (lists & (CLITIC | ELISION) || is_year)) return ROLE_PLAIN;
        }
        if (opens ? *at == '.' || (is_one_of(*at, "@#") && is_letter(at[1]))
                  : *at == '.' && is_digit(at[1]) && is_one_of(at[-1], "=<>")) { /* `p<.05` */
            *end = word_end(s->known, at + 1, run_end(at + 1));
            return ROLE_PLAIN;
        }
    }
    if (begins(at, "![") && is_opening(s)) return *end = at + 1, ROLE_PLAIN; /* a Markdown image */
    if (is_stop(*at)) return stops(s, end);
    if ((*end = fst_emoticon_end(at))) return ROLE_EMOTICON;
    for (*end = at; is_one_of(**end, "-=*~+<>|^_");) ++*end;
    if (*end == at) *end = is_one_of(*at, "$#,:/'`") || *at == AS_DASH ? same_end(at) : at + 1;
    if (UNLIKELY(is_one_of(*at, "[(") & (at > s->first)) && (*at == '[' ? is_digit(at[1]) : at[-1] == ']'))
        return ROLE_CLOSER;
    return is_one_of(*at, ")]}\"'*_~") || *at == AS_CLOSE ? ROLE_CLOSER : ROLE_PLAIN;
}

Role fst_next_token(Scanner *s) {
    const u8 *pair = s->start - s->first >= 2 ? s->start - 2 : s->start;
    const u8 *end = UNLIKELY(begins(pair, "](")) && pair < s->start ? target_end(s->start) : NULL;
    Role role = end ? ROLE_CLOSER : is_alnum(*s->start) ? word(s, &end) : punctuation(s, &end);
    s->before = s->start;
    s->start = end;
    return role;
}
