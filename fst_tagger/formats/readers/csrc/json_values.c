#include "json_values.h"

#include "../../../csrc/utf8.h"
#include "../../../csrc/vector.h"

enum { DEEPEST_VALUE = 16, LONGEST_DIGITS = 100 };

/* Of `\uXXXX`, or a number above 0xFFFF. */
static u32 escaped_unit(const u8 *at) {
    u32 unit = 0;
    if (at[0] != '\\' || at[1] != 'u') return ~0u;
    for (int i = 2; i < 6; i++) {
        u32 digit = (u32)at[i] - '0', letter = (u32)(at[i] | 32) - 'a';
        if (digit >= 10 && letter >= 6) return ~0u;
        unit = unit << 4 | (digit < 10 ? digit : letter + 10);
    }
    return unit;
}

/* *at is NULL after a bad escape. */
static u32 escaped_point(const u8 **at) {
    static const char names[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *name = memchr(names, (*at)[1], sizeof names - 1);
    u32 point = name ? (u8)meanings[name - names] : escaped_unit(*at), low;
    *at = point > 0xFFFF ? NULL : *at + (name ? 2 : 6);
    if (point >> 10 != 0xD800 >> 10 || (low = escaped_unit(*at)) >> 10 != 0xDC00 >> 10) return point;
    *at += 6;
    return 0x10000 + ((point & 0x3FF) << 10 | (low & 0x3FF));
}

static inline int is_special(u8 byte) { return byte < ' ' || byte == '"' || byte == '\\'; }

/* Most strings are keys or tokens, and end within a few bytes. */
static inline const u8 *next_special(const u8 *at) {
    for (int i = 0; i < 12; i++)
        if (is_special(at[i])) return at + i;
    for (;; at += 64) {
        u64 found = bytes_between(at, 0, 0, ' ' - 1) | bytes_between(at, 0, '"', '"') | bytes_between(at, 0, '\\', '\\');
        if (found) return at + lowest_bit(found);
    }
}

int fst_read_string(u8 **cursor, U8s *written, int *has) {
    if (!takes(cursor, '"')) return 0;
    const u8 *at = written->at = *cursor;
    for (*has = 0; *(at = next_special(at)) == '\\';) {
        u32 point = escaped_point(&at);
        if (!at) return 0;
        *has |= HAS_ESCAPE | (point >> 11 == 0xD800 >> 11) * HAS_HALF_CHARACTER |
                (!point || point == '\t' || point == '\n' || point == '\r') * HAS_BREAK;
    }
    written->size = (size_t)(at - written->at);
    *cursor += written->size + 1;
    return *at == '"';
}

u8 *fst_unescape(U8s written, u8 *out) {
    for (const u8 *at = written.at, *end = at + written.size; at < end;) {
        const u8 *escape = memchr(at, '\\', (size_t)(end - at));
        size_t plain = (size_t)((escape ? escape : end) - at);
        memmove(out, at, plain);
        out += plain, at += plain;
        if (escape) out += fst_put_point(out, escaped_point(&at));
    }
    return out;
}

static int skip_digits(u8 **at) {
    const u8 *start = *at;
    while ((u32)**at - '0' < 10) ++*at;
    return *at > start && *at - start < LONGEST_DIGITS;
}

static int skip_number(u8 **at) {
    *at += **at == '-';
    if (**at == '0')
        ++*at;
    else if (!skip_digits(at))
        return 0;
    if (**at == '.' && (++*at, !skip_digits(at))) return 0;
    if ((**at | 32) != 'e') return 1;
    *at += 1 + ((*at)[1] == '+' || (*at)[1] == '-');
    return skip_digits(at);
}

int fst_skip_value(u8 **at, int depth) {
    u8 first = *(*at = after_blanks(*at));
    U8s string;
    int has;
    if (first == '"') return fst_read_string(at, &string, &has);
    if (!memcmp(*at, "true", 4) || !memcmp(*at, "null", 4)) return *at += 4, 1;
    if (!memcmp(*at, "false", 5)) return *at += 5, 1;
    if (!memcmp(*at, "NaN", 3)) return *at += 3, 1;
    if (first != '[' && first != '{') return skip_number(at);
    u8 closer = first == '[' ? ']' : '}';
    if (++*at, takes(at, closer)) return 1;
    do {
        if (first == '{' && !(fst_read_string(at, &string, &has) && takes(at, ':'))) return 0;
        if (depth == DEEPEST_VALUE || !fst_skip_value(at, depth + 1)) return 0;
    } while (takes(at, ','));
    return takes(at, closer);
}
