/* The whole path for a block of text: split, look up, guess, step and write.
 * Each step runs over a batch of sentences before the next begins, so its loads overlap. */
#include "vector.h"

typedef struct {
    fst_workspace *workspace;
    const u8 *text;
    Span *spans, *given;
    Kind *kinds;
    u16 *tags;
    size_t count, written;
} Batch;

static fst_string string_of(const Batch *batch, Span span) {
    fst_string string = {(const char *)batch->text + span.start, span.length};
    return string;
}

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
static void write_plainly(Batch *batch, int output, size_t text_bytes) {
    fst_workspace *workspace = batch->workspace;
    const Label *labels = workspace->model->labels + output * workspace->model->tag_count;
    size_t room = batch->written + text_bytes + (batch->count + 2) * sizeof(Label);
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

static void append(Batch *batch, char before, fst_string string) {
    char *out = fst_reserve(batch->workspace, &batch->workspace->output, batch->written + string.length + 1);
    if (!out) return;
    if (before) out[batch->written++] = before;
    memcpy(out + batch->written, string.start, string.length);
    batch->written += string.length;
}

/* For k-best tags, for tags that pass through a bare list, and for very long tags. */
static void write_generally(Batch *batch, int tsv, int k_best) {
    const fst_model *m = batch->workspace->model;
    const fst_string line_end = {"\n", 1};
    u16 *added = fst_reserve(batch->workspace, &batch->workspace->added, m->tag_count * sizeof(u16));
    for (size_t start = 0, end; added && start < batch->count; start = end + 1) {
        for (end = start; batch->spans[end].length;) end++;
        for (size_t i = start; i < end; i++) {
            int kept = m->flags & BARE && !batch->tags[i];
            append(batch, i == start ? 0 : " \n"[tsv], string_of(batch, batch->spans[i]));
            append(batch, "/\t"[tsv], kept ? string_of(batch, batch->given[i]) : tag_name(m, batch->tags[i]));
            size_t extra = !k_best ? 0 : fst_added_tags(m, batch->kinds + start, batch->tags + start,
                                                        end - start, i - start, added);
            for (size_t j = 0; j < extra; j++) append(batch, "_\t"[tsv], tag_name(m, added[j]));
        }
        append(batch, tsv ? '\n' : 0, line_end);
    }
}

static size_t split(fst_workspace *workspace, fst_input input, size_t size, size_t *position) {
    const u8 *text = workspace->text.at;
    if (input == FST_VERTICAL) return fst_split_vertical(workspace, text, size, position);
    if (input == FST_TEXT || input == FST_TEXT_LINES)
        return fst_split_text(workspace, text, size, position, input == FST_TEXT_LINES);
    return fst_split_tokens(workspace, text, size, position);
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
    const fst_model *m = workspace->model;
    int bare = m->flags & BARE, has_tags = input == FST_TAGGED || input == FST_VERTICAL;
    if (text.length > (size_t)MAX_BYTES + MAX_BYTES / 2) return FST_TOO_LONG;
    if (bare && !has_tags) return FST_NEEDS_TAGS;
    workspace->out_of_memory = 0;
    Batch batch = {.workspace = workspace, .text = fst_padded(workspace, text)};
    for (size_t position = 0, from; position < text.length && !workspace->out_of_memory;) {
        from = position;
        size_t count = batch.count = split(workspace, input, text.length, &position);
        batch.spans = workspace->spans.at;
        batch.given = fst_reserve(workspace, &workspace->given, has_tags * count * sizeof(Span));
        batch.kinds = fst_reserve(workspace, &workspace->kinds, count * sizeof(Kind));
        if (workspace->out_of_memory) break;
        const Span *untagged = has_tags ? cut_tags(&batch, input, bare) : NULL;
        if (untagged) {
            result->start = text.start + untagged->start;
            result->length = untagged->length;
            return FST_NO_TAG;
        }
        if (!bare && !fst_look_up(workspace, count)) break;
        for (size_t i = 0; bare && i < count; i++) {
            fst_string word = string_of(&batch, batch.spans[i]);
            batch.kinds[i] = word.length ? fst_kind(workspace, word, string_of(&batch, batch.given[i])) : 0;
        }
        if (!(batch.tags = fst_walk(workspace, batch.kinds, count))) break;
        if (bare || output & FST_K_BEST || m->longest_tag + 2 > sizeof m->labels->text)
            write_generally(&batch, output & FST_TSV, output & FST_K_BEST);
        else
            write_plainly(&batch, output & FST_TSV, position - from);
    }
    result->start = batch.written ? workspace->output.at : "";
    result->length = batch.written;
    return workspace->out_of_memory ? FST_NO_MEMORY : FST_OK;
}
