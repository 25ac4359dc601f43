/* A batch is about 32 KB of whole sentences, on their way from a block of input to its output.
 * Each step runs over a batch before the next begins, so its loads overlap. */
#ifndef FST_BATCH_H
#define FST_BATCH_H

#include "vector.h"

typedef struct {
    fst_workspace *workspace;
    u8 *text;            /* the workspace's padded copy of the block */
    size_t size;         /* of the block */
    size_t start, end;   /* of the batch, within it */
    Span *spans, *given; /* each sentence ends with an empty span */
    const Kind *kinds;
    const u16 *tags;
    const u16 *added; /* as fst_k_best leaves them, or NULL */
    size_t count, written;
} Batch;

/* In a larger batch, each step finds more of its tables still in the cache. Memory that a caller
 * provides has no cache of words, and no room for that. */
static inline size_t batch_bytes(const fst_workspace *workspace) { return workspace->cache ? 4 * BATCH_BYTES : BATCH_BYTES; }

static inline fst_string batch_string(const Batch *batch, Span span) {
    fst_string string = {(const char *)batch->text + span.start, span.length};
    return string;
}

/* block.c. The first reads the next batch, and returns a span that has no tag but needs one, if any.
 * The second returns 0 if memory runs out. The third writes FST_SLASH or FST_TSV. */
const Span *fst_read_batch(Batch *batch, fst_input input);
int fst_tag_batch(Batch *batch, int k_best);
void fst_write_batch(Batch *batch, int output);

/* k_best.c. `kinds` is whole sentences, each ended by kind 0. For each token and each end, the result
 * has the number of added tags and then those tags. It is NULL if memory runs out. */
const u16 *fst_k_best(fst_workspace *workspace, const Kind *kinds, const u16 *tags, size_t count);

/* Where a writer is in the workspace's output. Short strings are copied as SPARE_BYTES, whatever
 * their length, since the processor cannot predict a copy that depends on it. */
typedef struct { u8 *at, *end; } Pen;
enum { SPARE_BYTES = 32 };

static inline Pen pen_at(const Batch *batch, size_t written) {
    const Buffer *output = &batch->workspace->output;
    Pen pen = {(u8 *)output->at + written, (u8 *)output->at + output->capacity};
    return pen;
}

static inline int take_pen(Batch *batch, Pen *pen) {
    if (!fst_reserve(batch->workspace, &batch->workspace->output, batch->written)) return 0;
    *pen = pen_at(batch, batch->written);
    return 1;
}

static inline void lay_pen(Batch *batch, Pen pen) {
    batch->written = (size_t)(pen.at - (u8 *)batch->workspace->output.at);
}

static ALWAYS_INLINE int make_room(Batch *batch, Pen *pen, u64 bytes) {
    if (!UNLIKELY((u64)(pen->end - pen->at) < bytes + SPARE_BYTES)) return 1;
    lay_pen(batch, *pen);
    u64 wanted = batch->written + bytes + SPARE_BYTES;
    if (wanted != (size_t)wanted) return !(batch->workspace->out_of_memory = 1);
    if (!fst_grow(batch->workspace, &batch->workspace->output, (size_t)wanted)) return 0;
    *pen = pen_at(batch, batch->written);
    return 1;
}

static inline void put_bytes(Pen *pen, const void *start, size_t length) {
    memcpy(pen->at, start, length);
    pen->at += length;
}

#define PUT(pen, literal) put_bytes(pen, literal, sizeof literal - 1)

/* For bytes that have at least 16 readable ones from their start. */
static inline void put_padded(Pen *pen, const u8 *start, size_t length) {
    memcpy(pen->at, start, 16);
    if (UNLIKELY(length > 16)) memcpy(pen->at, start, length);
    pen->at += length;
}

static inline void put_span(Pen *pen, const u8 *text, Span span) { put_padded(pen, text + span.start, span.length); }

static ALWAYS_INLINE void put_tag(Pen *pen, const fst_model *m, u32 tag) {
    const Label *label = m->labels + tag;
    if (UNLIKELY(m->longest_tag + 2 > sizeof label->text)) {
        put_bytes(pen, tag_name(m, tag).start, tag ? tag_name(m, tag).length : 0);
        return;
    }
    memcpy(pen->at, (const u8 *)label + 1, sizeof *label - 1);
    pen->at += tag ? label->length - 2 : 0;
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

#endif
