#include "steps.h"

#include "../../formats/csrc/settings.h"
#include "../../runtime/csrc/annotate.h"
#include "../../runtime/csrc/guess.h"
#include "../../runtime/csrc/k_best.h"
#include "../../runtime/csrc/look_up.h"
#include "../../runtime/csrc/own_rules.h"
#include "../../runtime/csrc/unicode.h"
#include "../../runtime/csrc/walk.h"

static int set_column(Batch *batch, int column, Column names, const u16 *numbers) {
    names.numbers = numbers;
    batch->columns[column] = names;
    return numbers || !(batch->memory->ran_out = 1);
}

static int walk_kinds(Batch *batch, const Kind *kinds) {
    batch->kinds = kinds;
    fst_workspace *w = batch->workspace;
    u16 *tags = kinds ? fst_walk(w, kinds, batch->count) : NULL;
    batch->tags = batch->known_tags = tags;
    if (tags && w->model->own_rules) batch->tags = fst_run_own_rules(w, batch->columns + WORDS, batch->fixed, tags, batch->count);
    return set_column(batch, TAGS, batch->tag_names, batch->tags);
}

int fst_add_tags(Batch *batch) {
    fst_workspace *w = batch->workspace;
    const Column *words = batch->columns + WORDS;
    Kind *kinds = fst_look_up(w, words->text, words->spans, batch->count);
    for (size_t i = 0; kinds && batch->fixed && i < batch->count; i++) {
        fst_string word = value_at(words, i);
        if (is_edge(batch, i)) continue;
        if (batch->fixed[i])
            kinds[i] = fst_own_kind(w, fst_normal_form(w, word), batch->fixed[i]);
        else if (!word.length)
            kinds[i] = fst_kind(w, word, word);
    }
    if (kinds && batch->annotator) fst_fetch_tagged(batch->annotator, w->slots.at, kinds, batch->count);
    return walk_kinds(batch, kinds);
}

/* Later steps know a word by its slot in the cache. */
int fst_take_tags(Batch *batch) {
    if (!fst_look_up(batch->workspace, batch->columns[WORDS].text, batch->columns[WORDS].spans, batch->count)) return 0;
    u16 *tags = fst_reserve(batch->memory, &batch->workspace->tags, batch->count * sizeof(u16));
    for (size_t i = 0; tags && i < batch->count; i++) tags[i] = is_edge(batch, i) ? 0 : batch->fixed[i];
    return set_column(batch, TAGS, batch->tag_names, batch->tags = batch->known_tags = tags);
}

int fst_add_k_best(Batch *batch) {
    return (batch->added = fst_k_best(batch->workspace, batch->kinds, batch->known_tags, batch->count)) != NULL;
}

int fst_walk_given(Batch *batch) {
    const Column *words = batch->columns + WORDS;
    Kind *kinds = fst_reserve(batch->memory, &batch->workspace->kinds, batch->count * sizeof(Kind));
    for (size_t i = 0; kinds && i < batch->count; i++)
        kinds[i] = is_edge(batch, i) ? 0 : fst_kind(batch->workspace, value_at(words, i), string_in(words->text, batch->given[i]));
    return walk_kinds(batch, kinds);
}

static int add_to_value(Batch *batch, size_t *size, fst_string part) {
    u8 *values = part.length < MAX_TEXT_BYTES - *size ? fst_reserve(batch->memory, &batch->buffers->values, *size + part.length + NAME_PADDING) : NULL;
    if (!values) return !(batch->memory->ran_out = 1);
    memcpy(values + *size, part.start, part.length);
    *size += part.length;
    return 1;
}

/* Tag 0 means that the given tag stays, so the column cannot be one of numbers. A chunker's k-best labels
 * are joined into one. */
int fst_name_results(Batch *batch) {
    const Column given = {.text = batch->columns[WORDS].text, .spans = batch->given};
    const int is_chunker = batch->settings->gives_labels;
    const u16 *added = is_chunker ? batch->added : NULL;
    Span *spans = fst_reserve(batch->memory, &batch->buffers->value_spans, batch->count * sizeof(Span));
    size_t size = 0;
    for (size_t i = 0; spans && i < batch->count; i++) {
        spans[i].start = (u32)size;
        if (!add_to_value(batch, &size, batch->tags[i] ? value_at(&batch->tag_names, batch->tags[i]) : value_at(&given, i))) return 0;
        for (size_t extra = added ? *added++ : 0; extra; extra--)
            if (!add_to_value(batch, &size, (fst_string){"_", 1}) || !add_to_value(batch, &size, value_at(&batch->tag_names, *added++))) return 0;
        spans[i].length = (u32)size - spans[i].start;
    }
    if (is_chunker) batch->columns[TAGS] = given, batch->added = NULL;
    batch->columns[is_chunker ? CHUNKS : TAGS] = (Column){.text = batch->buffers->values.at, .spans = spans};
    return spans != NULL;
}

int fst_look_up_pairs(Batch *batch) {
    return fst_look_up_tagged(batch->annotator, batch->workspace, batch->columns + WORDS, batch->known_tags, batch->count) ||
           !(batch->memory->ran_out = 1);
}

int fst_add_annotations(Batch *batch) {
    fst_annotator *a = batch->annotator;
    const u16 *analyses = fst_retag(a->retaggers + OF_FEATURES, batch->count);
    if (batch->count && !(analyses && fst_mark_lemmas(a, batch->columns + WORDS, batch->known_tags, analyses, batch->count)))
        return !(batch->memory->ran_out = 1);
    u32 has = a->counts.at[0];
    if (has & HAS_LEMMAS) batch->columns[LEMMAS] = (Column){.text = a->lemmas.at, .spans = a->lemma_spans.at};
    if (has & HAS_OTHER_TAGS) set_column(batch, OTHER_TAGS, a->other_tags, analyses);
    if (has & HAS_FEATURES) set_column(batch, FEATURES, a->features, analyses);
    return 1;
}

int fst_add_chunks(Batch *batch) {
    return set_column(batch, CHUNKS, batch->annotator->labels, fst_retag(batch->annotator->retaggers + OF_CHUNKS, batch->count));
}
