/* What the writers of named columns share: long strings, numbers, and output in parts. */
#ifndef FST_VALUES_H
#define FST_VALUES_H

#include "pen.h"

/* Between two rows, a writer whose output can dwarf its input hands on what it has. */
static ALWAYS_INLINE int spill_if_large(Batch *batch, Pen *pen, size_t most_held) {
    if (!UNLIKELY((size_t)(pen->at - (u8 *)batch->buffers->output.at) > most_held)) return 1;
    lay_pen(batch, *pen);
    if (!batch->settings->spill || !batch->settings->spill(batch)) return 0;
    return fst_reserve(batch->memory, &batch->buffers->output, most_held) && take_pen(batch, pen);
}

static inline void put_bytes(Pen *pen, const void *start, size_t length) {
    memcpy(pen->at, start, length);
    pen->at += length;
}

#define PUT(pen, literal) put_bytes(pen, literal, sizeof literal - 1)

/* As put_padded, for strings that are often long. */
static inline void put_wide(Pen *pen, fst_string string) {
    memcpy(pen->at, string.start, SPARE_BYTES);
    if (UNLIKELY(string.length > SPARE_BYTES)) memcpy(pen->at, string.start, string.length);
    pen->at += string.length;
}

/* An empty lemma is written `_`. */
static inline fst_string shown_at(const Column *column, size_t i) {
    static const char nothing[1 + NAME_PADDING] = "_";
    fst_string value = value_at(column, i);
    return UNLIKELY(!value.length) ? (fst_string){nothing, 1} : value;
}

/* Whether a column's string has a control character, a quote or `other` in it. In each eight bytes, the
 * subtraction borrows only at such a byte, or above one. */
static ALWAYS_INLINE int has_special(fst_string string, u8 other) {
    const u64 ones = 0x0101010101010101u;
    for (size_t at = 0;; at += 8) {
        u64 bytes = load64(string.start + at), quotes = bytes ^ ones * '"', others = bytes ^ ones * other;
        u64 found = ((bytes - ones * ' ') | (quotes - ones) | (others - ones)) & ~bytes & ones << 7;
        if (string.length - at <= 8) return string.length && found << 8 * (8 - (string.length - at));
        if (found) return 1;
    }
}

enum { LONGEST_NUMBER = 20 };

/* Eight digits are made side by side, one a byte: 1234 5678, then 12 34 56 78, then 1 2 3 4 5 6 7 8. */
static inline u64 eight_digits(u32 number) {
    u64 fours = number / 10000 | (u64)(number % 10000) << 32;
    u64 upper = (fours * 10486 >> 20) & 0x7F0000007Fu, twos = upper | (fours - 100 * upper) << 16;
    u64 tens = (twos * 103 >> 10) & 0x000F000F000F000Fu;
    return tens | (twos - 10 * tens) << 8;
}

static inline void put_digits(Pen *pen, u64 digits, unsigned skipped) {
    digits = (digits | 0x3030303030303030u) >> 8 * skipped;
    memcpy(pen->at, &digits, 8);
    pen->at += 8 - skipped;
}

static inline void put_small_number(Pen *pen, u32 number) {
    u64 digits = eight_digits(number);
    put_digits(pen, digits, lowest_bit(digits | (u64)1 << 56) / 8);
}

static ALWAYS_INLINE void put_number(Pen *pen, u64 number) {
    const u64 unit = 100000000;
    if (!UNLIKELY(number >= unit)) {
        put_small_number(pen, (u32)number);
        return;
    }
    if (number >= unit * unit) {
        put_small_number(pen, (u32)(number / unit / unit));
        put_digits(pen, eight_digits((u32)(number / unit % unit)), 0);
    } else {
        put_small_number(pen, (u32)(number / unit));
    }
    put_digits(pen, eight_digits((u32)(number % unit)), 0);
}

/* For numbers that are mostly below 100. */
static inline void put_id(Pen *pen, size_t id) {
    if (UNLIKELY(id >= 100)) {
        put_number(pen, id);
        return;
    }
#define TEN(first) first "0" first "1" first "2" first "3" first "4" first "5" first "6" first "7" first "8" first "9"
    static const char digits[] =
        "0 1 2 3 4 5 6 7 8 9 " TEN("1") TEN("2") TEN("3") TEN("4") TEN("5") TEN("6") TEN("7") TEN("8") TEN("9");
#undef TEN
    memcpy(pen->at, digits + 2 * id, 2);
    pen->at += 1 + (id >= 10);
}

#endif
