#include "plain_writer.h"

#include "pen.h"

/* For short tags alone, with no branch. An edge is a token with no text, after which the last
 * separator becomes a line end. */
static ALWAYS_INLINE int write_tags_alone(Batch *batch, int tsv) {
    const Column words = batch->columns[WORDS], tags = batch->columns[TAGS];
    size_t room = batch->written + batch->end - batch->start + batch->count * (tags.longest + 2) + SPARE_BYTES;
    if (!fst_reserve(batch->memory, &batch->buffers->output, room)) return 0;
    Pen pen = pen_of(batch);
    u8 ignored;
    for (size_t i = 0, count = batch->count; i < count; i++) {
        Span word = words.spans[i], tag = tags.spans[tags.numbers[i]];
        put_padded(&pen, string_in(words.text, word));
        pen.at[0] = "/\t"[tsv];
        memcpy(pen.at + 1, tags.text + tag.start, 16);
        pen.at[1 + tag.length] = " \n"[tsv];
        pen.at += tsv + ((tag.length + 2 - tsv) & -(u32)(word.length != 0));
        *(word.length ? &ignored : pen.at - 1) = '\n';
    }
    return lay_pen(batch, pen);
}

static ALWAYS_INLINE int put_after(Batch *batch, Pen *pen, u8 mark, fst_string value) {
    if (!make_room(batch, pen, (u64)value.length + 1)) return 0;
    *pen->at++ = mark;
    put_padded(pen, value);
    return 1;
}

static ALWAYS_INLINE int write_plainly(Batch *batch, int tsv) {
    const Column words = batch->columns[WORDS], tags = batch->columns[TAGS], chunks = batch->columns[CHUNKS];
    const Column names = batch->tag_names;
    const u16 *added = batch->added;
    if (tags.numbers && tags.longest <= 16 && !added && !chunks.spans) return write_tags_alone(batch, tsv);
    Pen pen;
    if (!take_pen(batch, &pen)) return 0;
    for (size_t i = 0, count = batch->count; i < count; i++) {
        size_t extra = added ? *added++ : 0;
        if (!make_room(batch, &pen, words.spans[i].length)) return 0;
        if (!words.spans[i].length) {
            pen.at += tsv;
            pen.at[-1] = '\n';
            if (added) added += extra;
            continue;
        }
        put_padded(&pen, value_at(&words, i));
        if (!put_after(batch, &pen, "/\t"[tsv], value_at(&tags, i))) return 0;
        while (extra--)
            if (!put_after(batch, &pen, "_\t"[tsv], value_at(&names, *added++))) return 0;
        if (chunks.spans && !put_after(batch, &pen, "/\t"[tsv], value_at(&chunks, i))) return 0;
        *pen.at++ = " \n"[tsv];
    }
    return lay_pen(batch, pen);
}

int fst_write_slash(Batch *batch) { return write_plainly(batch, 0); }
int fst_write_tsv(Batch *batch) { return write_plainly(batch, 1); }
