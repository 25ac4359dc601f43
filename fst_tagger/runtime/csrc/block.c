/* The whole path for a block of text: split, look up, guess, step and write. */
#include "batch.h"

/* Cuts each span into a word and a tag. Returns the first span that has no tag but needs one. */
static const Span *cut_tags(Batch *batch, fst_input input, int bare) {
    for (size_t i = 0; i < batch->count; i++) {
        Span *word = batch->spans + i, *tag = batch->given + i;
        const u8 *start = batch->text + word->start, *end = start + word->length, *cut = end;
        if (input == FST_TAGGED) {
            while (cut > start && cut[-1] != '/') cut--;
            if (word->length && (cut <= start + 1 || cut == end)) return word;
            word->length -= (u32)(end - cut) + (word->length != 0);
        } else {
            const u8 *tab = memchr(start, '\t', word->length);
            if (tab) cut = tab;
            while (bare && !tab && cut > start && cut[-1] != ' ') cut--;
            if (word->length && cut == start) return word;
            for (word->length = (u32)(cut - start); word->length && is_white(start[word->length - 1]);)
                word->length--;
            while (cut < end && is_white(*cut)) cut++;
            if (cut < end && (tab = memchr(cut, '\t', (size_t)(end - cut)))) end = tab;
            while (end > cut && is_white(end[-1])) end--;
        }
        tag->start = (u32)(cut - batch->text);
        tag->length = (u32)(end - cut);
    }
    return NULL;
}

/* An edge is a token with no text, after which the last separator becomes a line end. */
static void write_plainly(Batch *batch, int output) {
    fst_workspace *workspace = batch->workspace;
    const Label *labels = workspace->model->labels + output * workspace->model->tag_count;
    size_t room = batch->written + batch->end - batch->start + (batch->count + 2) * sizeof(Label);
    u8 *buffer = fst_reserve(workspace, &workspace->output, room);
    if (!buffer) return;
    const Span *spans = batch->spans;
    const u8 *text = batch->text;
    const u16 *tags = batch->tags;
    u8 *out = buffer + batch->written, ignored;
    for (size_t i = 0, count = batch->count; i < count; i++) {
        u32 length = spans[i].length;
        const Label *label = labels + (length ? tags[i] : 0);
        memcpy(out, text + spans[i].start, 16);
        if (UNLIKELY(length > 16)) memcpy(out, text + spans[i].start, length);
        memcpy(out + length, label, sizeof(Label));
        out += length + label->length;
        *(length ? &ignored : out - 1) = '\n';
    }
    batch->written = (size_t)(out - buffer);
}

/* For k-best tags, for tags that pass through a bare list, and for very long tags. */
static void write_generally(Batch *batch, int tsv) {
    const fst_model *m = batch->workspace->model;
    const Span *spans = batch->spans, *given = m->flags & BARE ? batch->given : NULL;
    const u16 *added = batch->added, *tags = batch->tags;
    const u8 *text = batch->text, before_tag = "/\t"[tsv], before_added = "_\t"[tsv], after = " \n"[tsv];
    const u64 tag_bytes = (u64)m->longest_tag + 2;
    Pen pen;
    if (!take_pen(batch, &pen)) return;
    for (size_t i = 0, count = batch->count; i < count; i++) {
        size_t extra = added ? *added++ : 0;
        int is_kept = given && !tags[i];
        if (!make_room(batch, &pen, (extra + 1) * tag_bytes + spans[i].length + (is_kept ? given[i].length : 0))) return;
        if (!spans[i].length) {
            pen.at += tsv;
            pen.at[-1] = '\n';
            if (added) added += extra;
            continue;
        }
        put_span(&pen, text, spans[i]);
        *pen.at++ = before_tag;
        if (is_kept)
            put_span(&pen, text, given[i]);
        else
            put_tag(&pen, m, tags[i]);
        while (extra--) {
            *pen.at++ = before_added;
            put_tag(&pen, m, *added++);
        }
        *pen.at++ = after;
    }
    lay_pen(batch, pen);
}

void fst_write_batch(Batch *batch, int output) {
    const fst_model *m = batch->workspace->model;
    if (m->flags & BARE || batch->added || m->longest_tag + 2 > sizeof m->labels->text)
        write_generally(batch, output);
    else
        write_plainly(batch, output);
}

const Span *fst_read_batch(Batch *batch, fst_input input) {
    fst_workspace *workspace = batch->workspace;
    int has_tags = input == FST_TAGGED || input == FST_VERTICAL;
    batch->start = batch->end;
    if (input == FST_VERTICAL)
        batch->count = fst_split_vertical(workspace, batch->text, batch->size, &batch->end);
    else if (input == FST_TEXT || input == FST_TEXT_LINES)
        batch->count = fst_split_text(workspace, batch->text, batch->size, &batch->end, input == FST_TEXT_LINES);
    else
        batch->count = fst_split_tokens(workspace, batch->text, batch->size, &batch->end);
    batch->spans = workspace->spans.at;
    batch->given = fst_reserve(workspace, &workspace->given, has_tags * batch->count * sizeof(Span));
    return has_tags && !workspace->out_of_memory ? cut_tags(batch, input, workspace->model->flags & BARE) : NULL;
}

static const Kind *kinds_of_pairs(const Batch *batch) {
    Kind *kinds = fst_reserve(batch->workspace, &batch->workspace->kinds, batch->count * sizeof(Kind));
    for (size_t i = 0; kinds && i < batch->count; i++) {
        fst_string word = batch_string(batch, batch->spans[i]);
        kinds[i] = word.length ? fst_kind(batch->workspace, word, batch_string(batch, batch->given[i])) : 0;
    }
    return kinds;
}

int fst_tag_batch(Batch *batch, int k_best) {
    fst_workspace *workspace = batch->workspace;
    if (workspace->out_of_memory) return 0;
    batch->kinds = workspace->model->flags & BARE ? kinds_of_pairs(batch) : fst_look_up(workspace, batch->count);
    batch->tags = batch->kinds ? fst_walk(workspace, batch->kinds, batch->count) : NULL;
    if (batch->tags && k_best) batch->added = fst_k_best(workspace, batch->kinds, batch->tags, batch->count);
    return !workspace->out_of_memory;
}

u8 *fst_padded(fst_workspace *workspace, fst_string text) {
    u8 *copy = fst_reserve(workspace, &workspace->text, text.length + 1 + PADDING);
    if (!copy) return NULL;
    if (text.length) memcpy(copy, text.start, text.length);
    copy[text.length] = '\n';
    memset(copy + text.length + 1, ' ', PADDING);
    return copy;
}

fst_status fst_tag_block(fst_workspace *workspace, fst_string text, fst_input input, int output,
                         fst_string *result) {
    if (text.length > (size_t)MAX_BYTES + MAX_BYTES / 2) return FST_TOO_LONG;
    if (workspace->model->flags & BARE && input != FST_TAGGED && input != FST_VERTICAL) return FST_NEEDS_TAGS;
    fst_begin(workspace);
    Batch batch = {.workspace = workspace, .text = fst_padded(workspace, text), .size = text.length};
    while (batch.end < batch.size && !workspace->out_of_memory) {
        const Span *untagged = fst_read_batch(&batch, input);
        if (untagged) {
            result->start = text.start + untagged->start;
            result->length = untagged->length;
            return FST_NO_TAG;
        }
        if (fst_tag_batch(&batch, output & FST_K_BEST)) fst_write_batch(&batch, output & FST_TSV);
    }
    result->start = batch.written ? workspace->output.at : "";
    result->length = batch.written;
    return workspace->out_of_memory ? FST_NO_MEMORY : FST_OK;
}
