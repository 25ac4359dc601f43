/* A batch of words that a caller hands over one by one. They may be empty, or have spaces in them. */
#ifndef FST_WORD_LISTS_H
#define FST_WORD_LISTS_H

#include "../../csrc/settings.h"

/* Room for a string of up to `bytes` in the batch's text, or NULL. fst_end_string gives its span. */
static inline u8 *fst_string_room(Batch *batch, u64 bytes) {
    if (bytes > MAX_TEXT_BYTES - batch->text_size) return batch->memory->ran_out = 1, (u8 *)NULL;
    u8 *text = fst_reserve(batch->memory, &batch->buffers->texts, batch->text_size + (size_t)bytes + PADDING);
    return text ? text + batch->text_size : NULL;
}

static inline Span fst_end_string(Batch *batch, size_t length) {
    batch->text_size += length;
    return (Span){(u32)(batch->text_size - length), (u32)length};
}

/* Makes room for a sentence of `count` words, and adds its end. The caller fills in the words, from the
 * index that this returns. It is SIZE_MAX if memory runs out. */
static inline size_t fst_add_sentence(Batch *batch, size_t count) {
    BatchBuffers *buffers = batch->buffers;
    size_t first = batch->count, total = batch->count += count + 1;
    Span *words = fst_reserve(batch->memory, &buffers->words, total * sizeof(Span));
    Span *given = fst_reserve(batch->memory, &buffers->given, total * sizeof(Span));
    u16 *fixed = fst_reserve(batch->memory, &buffers->kept, total * sizeof(u16));
    if (!words || !given || !fixed) return SIZE_MAX;
    memset(fixed + first, 0, count * sizeof(u16));
    words[total - 1] = given[total - 1] = (Span){0, 0};
    fixed[total - 1] = SENTENCE_END;
    batch->given = given, batch->fixed = fixed;
    return first;
}

static inline int fst_end_words(Batch *batch) {
    return set_words(batch, pad_text(batch->memory, &batch->buffers->texts, batch->text_size), batch->text_size);
}

#endif
