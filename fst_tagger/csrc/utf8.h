/* Code points, and their bytes in UTF-8. */
#ifndef FST_UTF8_H
#define FST_UTF8_H

#include "platform.h"

/* The last of the sorted `starts` that is not above the point. */
size_t fst_range_of(U32s starts, u32 point);
/* Bytes that are not UTF-8 give U+FFFD. */
u32 fst_next_point(const u8 **cursor, const u8 *end);
/* Returns how many bytes it wrote, at most four. */
size_t fst_put_point(u8 *out, u32 point);

#endif
