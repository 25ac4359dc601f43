#include "utf8.h"

enum { REPLACEMENT = 0xFFFD };

size_t fst_range_of(U32s starts, u32 point) {
    size_t low = 0;
    for (size_t count = starts.size; count > 1; count -= count / 2)
        low += starts.at[low + count / 2] <= point ? count / 2 : 0;
    return low;
}

u32 fst_next_point(const u8 **cursor, const u8 *end) {
    u32 point = *(*cursor)++;
    if (point < 0x80) return point;
    int more = point >= 0xF0 ? 3 : point >= 0xE0 ? 2 : 1;
    if (point < 0xC0 || end - *cursor < more) return REPLACEMENT;
    point &= 0x3Fu >> more;
    for (int i = 0; i < more; i++) {
        if (((*cursor)[i] & 0xC0) != 0x80) return REPLACEMENT;
        point = point << 6 | ((*cursor)[i] & 0x3F);
    }
    *cursor += more;
    return point;
}

size_t fst_put_point(u8 *out, u32 point) {
    static const u8 leads[] = {0, 0xC0, 0xE0, 0xF0};
    size_t more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    for (size_t i = more; i; i--, point >>= 6) out[i] = 0x80 | (point & 0x3F);
    out[0] = (u8)(leads[more] | point);
    return more + 1;
}
