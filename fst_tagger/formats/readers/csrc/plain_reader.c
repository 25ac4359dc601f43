#include "plain_reader.h"

#include "../../../csrc/vector.h"
#include "../../../text/csrc/sentences.h"
#include "split_words.h"

int fst_read_text(Batch *batch) {
    U8s text = {batch->source, batch->size};
    batch->count = fst_split_text(batch->splitter, &batch->buffers->words, text, &batch->end, batch_bytes(batch),
                                  batch->settings->lines);
    return fst_set_split_words(batch, text);
}

int fst_read_tokens(Batch *batch) {
    const u8 *text = batch->source;
    size_t size = batch->size, stop = batch->start + batch_bytes(batch), count = 0;
    if (stop > size) stop = size;
    stop = (size_t)((const u8 *)memchr(text + stop, '\n', size + 1 - stop) - text) + 1;
    u32 start = (u32)batch->start, in_sentence = 0;
    for (size_t window = batch->start; window < stop; window += 64) {
        Span *spans = fst_reserve(batch->memory, &batch->buffers->words, (count + 66) * sizeof(Span));
        if (!spans) return 0;
        u64 gaps = white_space(text + window);
        if (stop - window < 64) gaps &= ((u64)1 << (stop - window)) - 1;
        /* Usually a token ends at every gap. An edge is always written, and kept after a line end. */
        if (!(gaps & (gaps << 1 | (start == window)))) {
            Span *next = spans + count;
            for (u64 line_ends = bytes_between(text + window, 0, '\n', '\n'); gaps; gaps &= gaps - 1) {
                u32 bit = lowest_bit(gaps), end = (u32)window + bit;
                next[0] = (Span){start, end - start};
                next[1] = (Span){0, 0};
                next += 1 + (line_ends >> bit & 1);
                start = end + 1;
            }
            count = (size_t)(next - spans);
            in_sentence = count && next[-1].length;
        }
        /* Both spans are always written, and kept only if they count. That needs no branch. */
        for (; gaps; gaps &= gaps - 1) {
            u32 end = (u32)window + lowest_bit(gaps), is_token = end != start;
            spans[count].start = start;
            spans[count].length = end - start;
            count += is_token;
            in_sentence |= is_token;
            u32 is_edge = in_sentence & (text[end] == '\n');
            spans[count].start = end;
            spans[count].length = 0;
            count += is_edge;
            in_sentence ^= is_edge;
            start = end + 1;
        }
    }
    batch->end = stop, batch->count = count;
    return set_words(batch, text, size);
}

/* Cuts each span into a word and a tag. */
static int cut_tags(Batch *batch, int at_slash) {
    Span *words = batch->buffers->words.at,
         *given = fst_reserve(batch->memory, &batch->buffers->given, batch->count * sizeof(Span));
    for (size_t i = 0; given && i < batch->count; i++) {
        Span *word = words + i, *tag = given + i;
        const u8 *start = batch->source + word->start, *end = start + word->length, *cut = end;
        if (at_slash) {
            while (cut > start && cut[-1] != '/') cut--;
            if (word->length && (cut <= start + 1 || cut == end)) return batch->fault = *word, 0;
            word->length -= (u32)(end - cut) + (word->length != 0);
        } else {
            const u8 *tab = memchr(start, '\t', word->length);
            if (tab) cut = tab;
            while (batch->settings->needs_tags && !tab && cut > start && cut[-1] != ' ') cut--;
            if (word->length && cut == start) return batch->fault = *word, 0;
            for (word->length = (u32)(cut - start); word->length && is_white(start[word->length - 1]);)
                word->length--;
            while (cut < end && is_white(*cut)) cut++;
            if (cut < end && (tab = memchr(cut, '\t', (size_t)(end - cut)))) end = tab;
            while (end > cut && is_white(end[-1])) end--;
        }
        tag->start = (u32)(cut - batch->source);
        tag->length = (u32)(end - cut);
    }
    return (batch->given = given) != NULL;
}

int fst_read_tagged(Batch *batch) { return fst_read_tokens(batch) && cut_tags(batch, 1); }

/* At first a span is a whole line, less the white space around it. */
int fst_read_vertical(Batch *batch) {
    const u8 *text = batch->source;
    size_t size = batch->size, *position = &batch->end, count = 0, stop = *position + batch_bytes(batch);
    for (int in_sentence = 0; in_sentence || (*position <= size && *position < stop);) {
        Span *spans = fst_reserve(batch->memory, &batch->buffers->words, (count + 1) * sizeof(Span));
        size_t start = *position, end = start;
        if (!spans) return 0;
        if (start <= size) {
            end = (size_t)((const u8 *)memchr(text + start, '\n', size + 1 - start) - text);
            *position = end + 1;
        }
        while (start < end && is_white(text[start])) start++;
        while (start < end && is_white(text[end - 1])) end--;
        spans[count].start = (u32)start;
        spans[count].length = (u32)(end - start);
        count += in_sentence || start < end;
        in_sentence = start < end;
    }
    batch->count = count;
    return set_words(batch, text, size) && cut_tags(batch, 0);
}
