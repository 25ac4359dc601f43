#include "split_words.h"

#include "../../../text/csrc/terms.h"

/* In the copy, each term gets single spaces. */
static void join_divided(Batch *batch, Span *spans, u8 *text) {
    const Column places = batch->places;
    const u32 *starts = batch->splitter->divided.at;
    for (size_t term = 0, i = 0; term < batch->splitter->divided_count; term++) {
        while (i < batch->count && (places.spans[i].start < starts[term] || !places.spans[i].length)) i++;
        if (i == batch->count || places.spans[i].start != starts[term]) continue;
        /* Tokens that touch the term move along, so that they still do. */
        for (u32 out = spans[i].start, end = starts[term]; places.spans[i].length && places.spans[i].start == end; i++) {
            spans[i] = (Span){out, (u32)fst_join_words(batch->splitter, text + out, value_at(&places, i))};
            out += spans[i].length, end += places.spans[i].length;
            for (; shares_token(batch, i + 1); i++) spans[i + 1] = spans[i];
        }
    }
}

/* The splitter's respellings go into the copy from `start` on. */
static void respell(const Splitter *splitter, Span *words, u8 *text, u32 start) {
    const u8 *all = splitter->respellings.at;
    memcpy(text + start, all, splitter->respelled_bytes);
    for (size_t at = 0; at < splitter->respelled_bytes;) {
        const Respelling *each = (const Respelling *)(const void *)(all + at);
        words[each->index] = (Span){start + (u32)(at + sizeof *each), each->length};
        at += respelling_size(each->length);
    }
}

/* The spans of the tokens, those of the words, and then the text are in value_spans, which only a bare list needs otherwise. */
static int copy_words(Batch *batch) {
    const Column places = batch->places;
    const size_t count = batch->count, added = batch->spelled_bytes, span_count = added ? 2 * count : count;
    const u32 base = places.spans[0].start, size = places.spans[count - 1].start - base + PADDING;
    if (added > MAX_BYTES) return !(batch->memory->ran_out = 1);
    Span *tokens = fst_reserve(batch->memory, &batch->buffers->value_spans, span_count * sizeof(Span) + size + (added ? added + PADDING : 0));
    if (!tokens) return 0;
    u8 *text = memcpy(tokens + span_count, places.text + base, size);
    for (size_t i = 0; i < count; i++) tokens[i] = (Span){places.spans[i].start - base, places.spans[i].length};
    join_divided(batch, tokens, text);
    batch->tokens = batch->columns[WORDS] = (Column){.text = text, .spans = tokens};
    if (!added) return 1;
    batch->columns[WORDS].spans = memcpy(tokens + count, tokens, count * sizeof(Span));
    respell(batch->splitter, tokens + count, text, size);
    memset(text + size + added, ' ', PADDING);
    return 1;
}

int fst_set_split_words(Batch *batch, U8s text) {
    batch->is_raw_text = 1;
    batch->spelled_bytes = batch->splitter->respelled_bytes;
    const int needs_copy = batch->count && (batch->splitter->divided_count || batch->spelled_bytes);
    return set_words(batch, text.at, text.size) && (!needs_copy || copy_words(batch));
}
