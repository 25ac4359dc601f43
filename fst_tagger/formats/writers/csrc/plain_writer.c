#include "plain_writer.h"

#include "pen.h"

/* A tag with the marks before and after it, ready to be copied whole. */
typedef struct { u8 text[15], length; } Label;
enum { MOST_LABELS = 128, LONGEST_LABELLED = sizeof(Label) - 4 };

/* An edge's label comes first. It goes over the last byte of the label before it. */
static void make_labels(Label *labels, const Column *tags, int tsv) {
    labels[0] = (Label){"\n\n", (u8)(1 + tsv)};
    for (u32 tag = 0; tag < tags->count; tag++) {
        Span name = tags->spans[tag];
        Label *label = labels + 1 + tag;
        label->text[0] = "/\t"[tsv];
        memcpy(label->text + 1, tags->text + name.start, sizeof label->text - 1);
        label->text[name.length + 1] = " \n"[tsv];
        label->length = (u8)(name.length + 2);
    }
}

/* For tags alone, with two copies a token and no branch. */
static int write_labelled(Batch *batch, int tsv) {
    const Column words = batch->columns[WORDS], tags = batch->columns[TAGS];
    size_t room = batch->written + batch->end - batch->start + batch->spelled_bytes + batch->count * (tags.longest + 3) + SPARE_BYTES;
    if (!fst_reserve(batch->memory, &batch->buffers->output, room)) return 0;
    Label labels[1 + MOST_LABELS];
    make_labels(labels, &tags, tsv);
    Pen pen = pen_of(batch);
    UNROLLED
    for (size_t i = 0, count = batch->count; i < count; i++) {
        Span word = words.spans[i];
        const size_t if_edge = -(size_t)!word.length;
        const Label *label = labels + 1 + (ptrdiff_t)(tags.numbers[i] | if_edge);
        put_padded(&pen, string_in(words.text, word));
        pen.at += (ptrdiff_t)if_edge;
        memcpy(pen.at, label, sizeof *label);
        pen.at += label->length;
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
    if (tags.numbers && tags.count <= MOST_LABELS && tags.longest <= LONGEST_LABELLED && !added && !chunks.spans)
        return write_labelled(batch, tsv);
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
