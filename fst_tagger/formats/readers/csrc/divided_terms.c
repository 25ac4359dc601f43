#include "divided_terms.h"

#include "../../../text/csrc/terms.h"

/* The copy's spans and then its text are in value_spans, which only a bare list needs otherwise. */
static int join_divided(Batch *batch) {
    const Column places = batch->places;
    const u32 base = places.spans[0].start, size = places.spans[batch->count - 1].start - base;
    Span *spans = fst_reserve(batch->memory, &batch->buffers->value_spans, batch->count * sizeof(Span) + size + PADDING);
    if (!spans) return 0;
    u8 *text = memcpy(spans + batch->count, places.text + base, size + PADDING);
    for (size_t i = 0; i < batch->count; i++) spans[i] = (Span){places.spans[i].start - base, places.spans[i].length};
    const u32 *starts = batch->splitter->divided.at;
    for (size_t term = 0, i = 0; term < batch->splitter->divided_count; term++) {
        while (i < batch->count && (places.spans[i].start < starts[term] || !places.spans[i].length)) i++;
        if (i == batch->count || places.spans[i].start != starts[term]) continue;
        /* Tokens that touch the term move along, so that they still do. */
        for (u32 out = spans[i].start, end = starts[term]; places.spans[i].length && places.spans[i].start == end; i++) {
            spans[i] = (Span){out, (u32)fst_join_words(batch->splitter, text + out, value_at(&places, i))};
            out += spans[i].length, end += places.spans[i].length;
        }
    }
    batch->columns[WORDS] = (Column){.text = text, .spans = spans};
    return 1;
}

int fst_set_split_words(Batch *batch, U8s text) {
    batch->is_raw_text = 1;
    return set_words(batch, text.at, text.size) && (!batch->splitter->divided_count || !batch->count || join_divided(batch));
}
