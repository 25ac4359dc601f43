/* Finds the tokens of text that is already tokenized. The text is followed by a line end and by
 * PADDING spaces. A batch is small, so that it stays in the cache through every later step. */
#include "batch.h"

size_t fst_split_tokens(fst_workspace *workspace, const u8 *text, size_t size, size_t *position) {
    size_t stop = *position + batch_bytes(workspace), count = 0;
    if (stop > size) stop = size;
    stop = (size_t)((const u8 *)memchr(text + stop, '\n', size + 1 - stop) - text) + 1;
    u32 start = (u32)*position, in_sentence = 0;
    for (size_t window = *position; window < stop; window += 64) {
        Span *spans = fst_reserve(workspace, &workspace->spans, (count + 66) * sizeof(Span));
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
    *position = stop;
    return count;
}

/* A span is a whole line here, less the white space around it. */
size_t fst_split_vertical(fst_workspace *workspace, const u8 *text, size_t size, size_t *position) {
    size_t count = 0, stop = *position + batch_bytes(workspace);
    for (int in_sentence = 0; in_sentence || (*position <= size && *position < stop);) {
        Span *spans = fst_reserve(workspace, &workspace->spans, (count + 1) * sizeof(Span));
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
    return count;
}
