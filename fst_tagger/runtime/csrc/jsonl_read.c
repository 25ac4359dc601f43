/* Reads plain JSON lines: one object a line, whose key "tokens" has a list of strings. Other values
 * are checked and passed over. Escapes are undone in place, since a character is never longer. */
#include "convert.h"

enum { DEEPEST_VALUE = 16, LONGEST_DIGITS = 100 };

/* No loop below passes a line end, and one follows the text. */
static u8 *after_blanks(u8 *at) {
    while (*at == ' ' || *at == '\t') at++;
    return at;
}

static int takes(u8 **at, u8 wanted) {
    if (*(*at = after_blanks(*at)) != wanted) return 0;
    ++*at;
    return 1;
}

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

/* Returns the character, or 0 for one that no token may hold. *at is NULL after a bad escape. */
static u32 unescape(u8 **at) {
    static const char names[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *name = memchr(names, (*at)[1], sizeof names - 1);
    u32 point = name ? (u8)meanings[name - names] : escaped_unit(*at), low;
    *at = point > 0xFFFF ? NULL : *at + (name ? 2 : 6);
    if (point >> 10 == 0xD800 >> 10 && (low = escaped_unit(*at)) >> 10 == 0xDC00 >> 10) {
        *at += 6;
        return 0x10000 + ((point & 0x3FF) << 10 | (low & 0x3FF));
    }
    return point > 0xFFFF || point >> 11 == 0xD800 >> 11 || point == '\t' || point == '\n' || point == '\r' ? 0 : point;
}

/* Leaves the string's bytes at *start, and *is_token says if it can be one. Returns their end, or NULL. */
static u8 *read_string(u8 **cursor, u8 **start, int *is_token) {
    if (!takes(cursor, '"')) return NULL;
    u8 *at = *start = *cursor, *out = at, is_filled = 0;
    for (*is_token = 1; *at != '"';) {
        if (*at < ' ') return NULL;
        if (*at != '\\') {
            is_filled |= (*out++ = *at++) != ' ';
            continue;
        }
        u32 point = unescape(&at);
        if (!at) return NULL;
        *is_token &= point != 0;
        is_filled |= point != ' ';
        out += fst_put_point(out, point);
    }
    *is_token &= is_filled;
    *cursor = at + 1;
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

static int skip_value(u8 **at, int depth) {
    u8 *start, first = *(*at = after_blanks(*at));
    int is_token;
    if (first == '"') return read_string(at, &start, &is_token) != NULL;
    if (!memcmp(*at, "true", 4) || !memcmp(*at, "null", 4)) return *at += 4, 1;
    if (!memcmp(*at, "false", 5)) return *at += 5, 1;
    if (first != '[' && first != '{') return skip_number(at);
    u8 closer = first == '[' ? ']' : '}';
    if (++*at, takes(at, closer)) return 1;
    do {
        if (first == '{' && !(read_string(at, &start, &is_token) && takes(at, ':'))) return 0;
        if (depth == DEEPEST_VALUE || !skip_value(at, depth + 1)) return 0;
    } while (takes(at, ','));
    return takes(at, closer);
}

static int add_span(Batch *batch, const u8 *start, const u8 *end) {
    batch->spans = fst_reserve(batch->workspace, &batch->workspace->spans, (batch->count + 1) * sizeof(Span));
    if (batch->spans) batch->spans[batch->count++] = (Span){(u32)(start - batch->text), (u32)(end - start)};
    return batch->spans != NULL;
}

static int read_tokens(Batch *batch, u8 **at) {
    if (!takes(at, '[')) return 0;
    do {
        int is_token;
        u8 *start, *end = read_string(at, &start, &is_token);
        if (!end || !is_token || !add_span(batch, start, end)) return 0;
    } while (takes(at, ','));
    return takes(at, ']') && add_span(batch, *at, *at);
}

/* The twin takes `Token` or ` tokens` for the key too, and may prefer it. */
static int may_rival_tokens(const u8 *key, const u8 *end) {
    int letters = 0;
    for (; key < end; key++) {
        if (*key >= 0x80) return 1;
        if ((u32)(*key | 32) - 'a' >= 26) continue;
        if (letters == 6 || (*key | 32) != "tokens"[letters++]) return 0;
    }
    return letters >= 5;
}

static int read_record(Batch *batch, u8 **at) {
    size_t first = batch->count;
    if (!takes(at, '{')) return 0;
    do {
        int is_token;
        u8 *key, *end = read_string(at, &key, &is_token);
        if (!end || !takes(at, ':')) return 0;
        int is_wanted = end - key == 6 && !memcmp(key, "tokens", 6) && batch->count == first;
        if (is_wanted ? !read_tokens(batch, at) : may_rival_tokens(key, end) || !skip_value(at, 0)) return 0;
    } while (takes(at, ','));
    return batch->count > first && takes(at, '}');
}

int fst_read_jsonl(Batch *batch) {
    batch->start = batch->end;
    batch->count = 0;
    while (batch->end < batch->size && batch->end - batch->start < 8 * BATCH_BYTES) {
        u8 *at = batch->text + batch->end;
        if (!takes(&at, '\n') && !(read_record(batch, &at) && takes(&at, '\n'))) return 0;
        batch->end = (size_t)(at - batch->text);
    }
    return 1;
}
