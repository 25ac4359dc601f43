/* What all writers write with. */
#ifndef FST_PEN_H
#define FST_PEN_H

#include "../../csrc/settings.h"

/* Where a writer is in the output. Short strings are copied as 16 or SPARE_BYTES bytes, whatever their
 * length, since the processor cannot predict a copy that depends on it. */
typedef struct { u8 *at, *end; } Pen;
enum { SPARE_BYTES = NAME_PADDING };

static inline Pen pen_of(const Batch *batch) {
    const Buffer *output = &batch->buffers->output;
    return (Pen){(u8 *)output->at + batch->written, (u8 *)output->at + output->capacity};
}

static inline int take_pen(Batch *batch, Pen *pen) {
    if (!fst_reserve(batch->memory, &batch->buffers->output, batch->written)) return 0;
    *pen = pen_of(batch);
    return 1;
}

static inline int lay_pen(Batch *batch, Pen pen) {
    batch->written = (size_t)(pen.at - (u8 *)batch->buffers->output.at);
    return 1;
}

static ALWAYS_INLINE int make_room(Batch *batch, Pen *pen, u64 bytes) {
    if (!UNLIKELY((u64)(pen->end - pen->at) < bytes + SPARE_BYTES)) return 1;
    lay_pen(batch, *pen);
    u64 wanted = batch->written + bytes + SPARE_BYTES;
    if (wanted != (size_t)wanted) return !(batch->memory->ran_out = 1);
    if (!fst_grow(batch->memory, &batch->buffers->output, (size_t)wanted)) return 0;
    *pen = pen_of(batch);
    return 1;
}

/* For the string of a column. */
static inline void put_padded(Pen *pen, fst_string string) {
    memcpy(pen->at, string.start, 16);
    if (UNLIKELY(string.length > 16)) memcpy(pen->at, string.start, string.length);
    pen->at += string.length;
}

#endif
