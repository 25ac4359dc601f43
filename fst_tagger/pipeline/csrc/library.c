/* The functions of fst_tagger.h that tag. */
#include "../../formats/readers/csrc/plain_reader.h"
#include "../../formats/readers/csrc/word_lists.h"
#include "../../formats/writers/csrc/plain_writer.h"
#include "../../runtime/csrc/annotate.h"
#include "../../runtime/csrc/guess.h"
#include "../../runtime/csrc/walk.h"
#include "job.h"
#include "steps.h"

typedef struct {
    const fst_string *words;
    size_t count;
    void *results;
} OneSentence;

static int read_one_sentence(Batch *batch) {
    const OneSentence *sentence = batch->context;
    if (fst_add_sentence(batch, sentence->count) == SIZE_MAX) return 0;
    for (size_t i = 0; i < sentence->count; i++) {
        fst_string word = sentence->words[i];
        u8 *room = fst_string_room(batch, word.length);
        if (!room) return 0;
        if (word.length) memcpy(room, word.start, word.length);
        ((Span *)batch->buffers->words.at)[i] = fst_end_string(batch, word.length);
    }
    batch->end = batch->size;
    return fst_end_words(batch);
}

static fst_status run_sentence(Batch batch, OneSentence sentence, const Pass *passes) {
    for (size_t i = 0, size = 0; i < sentence.count; i++)
        if (sentence.words[i].length > MAX_BYTES || (size += sentence.words[i].length) > MAX_BYTES) return FST_TOO_LONG;
    batch.context = &sentence, batch.size = 1;
    return fst_run(&batch, passes);
}

static int write_sentence_tags(Batch *batch) {
    const OneSentence *sentence = batch->context;
    for (size_t i = 0; i < sentence->count; i++) ((fst_string *)sentence->results)[i] = value_at(batch->columns + TAGS, i);
    return 1;
}

/* Without own rules one sentence needs no batch, and a small workspace has no room for a copy of its words. */
fst_status fst_tag(fst_workspace *workspace, const fst_string *words, const fst_string *given,
                   size_t count, fst_string *tags) {
    const fst_model *m = workspace->model;
    int bare = m->flags & BARE;
    if (bare && !given) return FST_NEEDS_TAGS;
    static const Pass passes[] = {read_one_sentence, fst_add_tags, write_sentence_tags, NULL};
    if (m->own_rules) return run_sentence(fst_new_batch(workspace, NULL), (OneSentence){words, count, tags}, passes);
    fst_begin(workspace);
    Kind *kinds = fst_reserve(&workspace->memory, &workspace->kinds, (count + 1) * sizeof(Kind));
    if (!kinds) return FST_NO_MEMORY;
    for (size_t i = 0; i < count; i++) kinds[i] = fst_kind(workspace, words[i], (bare ? given : words)[i]);
    kinds[count] = 0;
    const u16 *numbers = fst_walk(workspace, kinds, count + 1);
    if (workspace->memory.ran_out) return FST_NO_MEMORY;
    for (size_t i = 0; i < count; i++) tags[i] = bare && !numbers[i] ? given[i] : tag_name(m, numbers[i]);
    return FST_OK;
}

fst_status fst_tag_block(fst_workspace *workspace, fst_string text, fst_input input, int output, fst_string *result) {
    const Settings settings = {.lines = input == FST_TEXT_LINES, .needs_tags = workspace->model->flags & BARE};
    const int is_raw_text = input == FST_TEXT || settings.lines;
    if (text.length > MAX_TEXT_BYTES) return FST_TOO_LONG;
    if (settings.needs_tags && input != FST_TAGGED && input != FST_VERTICAL) return FST_NEEDS_TAGS;
    Pass passes[6] = {NULL}, *next = passes;
    *next++ = is_raw_text             ? fst_read_text
              : input == FST_TAGGED   ? fst_read_tagged
              : input == FST_VERTICAL ? fst_read_vertical
                                      : fst_read_tokens;
    *next++ = settings.needs_tags ? fst_walk_given : fst_add_tags;
    if (output & FST_K_BEST) *next++ = fst_add_k_best;
    if (settings.needs_tags) *next++ = fst_name_results;
    *next = output & FST_TSV ? fst_write_tsv : fst_write_slash;
    Batch batch = fst_new_batch(workspace, &settings);
    fst_copy_source(&batch, text);
    fst_status status = fst_run(&batch, passes);
    *result = (fst_string){batch.written ? batch.buffers->output.at : "", batch.written};
    if (status == FST_NO_TAG) *result = string_in((const u8 *)text.start, batch.fault);
    return status;
}

/* Adds the tags of the token that starts with word *i to buffers->values, joined by `+`, and moves *i to its last word.
 * That buffer may yet move, so the result has only a length. The context counts the bytes so far. */
static fst_string join_tags(Batch *batch, size_t *i) {
    size_t *size = batch->context, first = *size;
    for (;; ++*i) {
        fst_string tag = value_at(batch->columns + TAGS, *i);
        char *joined = fst_reserve(batch->memory, &batch->buffers->values, *size + tag.length + 1);
        if (joined) memcpy(joined + *size, tag.start, tag.length), joined[*size += tag.length] = '+';
        if (!joined || !shares_token(batch, *i + 1)) return (fst_string){NULL, *size - first};
        ++*size;
    }
}

static int write_tokens(Batch *batch) {
    const Span *spans = batch->places.spans;
    u8 *output = fst_reserve(batch->memory, &batch->buffers->output, batch->written + batch->count * sizeof(fst_token));
    for (size_t i = 0; output && i < batch->count; i++) {
        if (!spans[i].length) continue;
        fst_string tag = is_spelled(batch, i) ? join_tags(batch, &i) : value_at(batch->columns + TAGS, i);
        *(fst_token *)(void *)(output + batch->written) =
            (fst_token){spans[i].start, spans[i].start + spans[i].length, tag, !spans[i + 1].length};
        batch->written += sizeof(fst_token);
    }
    return 1;
}

fst_status fst_tag_text(fst_workspace *workspace, fst_string text, fst_input input, const fst_token **tokens, size_t *count) {
    static const Pass passes[] = {fst_read_text, fst_add_tags, write_tokens, NULL};
    const Settings settings = {.lines = input == FST_TEXT_LINES};
    *tokens = NULL, *count = 0;
    if (text.length > MAX_TEXT_BYTES) return FST_TOO_LONG;
    if (workspace->model->flags & BARE) return FST_NEEDS_TAGS;
    Batch batch = fst_new_batch(workspace, &settings);
    size_t joined_bytes = 0;
    batch.context = &joined_bytes;
    fst_copy_source(&batch, text);
    fst_status status = fst_run(&batch, passes);
    if (status) return status;
    *tokens = batch.buffers->output.at, *count = batch.written / sizeof(fst_token);
    fst_token *token = batch.buffers->output.at;
    for (size_t done = 0; done < joined_bytes; token++)
        if (!token->tag.start) token->tag.start = (const char *)batch.buffers->values.at + done, done += token->tag.length;
    return FST_OK;
}

static fst_string value_or(const Column *column, size_t i, const char *otherwise) {
    return column->spans ? value_at(column, i) : (fst_string){otherwise, strlen(otherwise)};
}

static int write_annotations(Batch *batch) {
    const OneSentence *sentence = batch->context;
    const Column *all = batch->columns;
    for (size_t i = 0; i < sentence->count; i++)
        ((fst_annotation *)sentence->results)[i] =
            (fst_annotation){value_or(all + LEMMAS, i, ""), value_at(batch->columns + TAGS, i),
                             lacks_value(all + OTHER_TAGS, i) ? (fst_string){"", 0} : value_at(all + OTHER_TAGS, i),
                             value_or(all + FEATURES, i, "_")};
    return 1;
}

fst_status fst_annotate(fst_annotator *a, const fst_string *words, size_t count, fst_annotation *results) {
    static const Pass passes[] = {read_one_sentence,   fst_add_tags,      fst_look_up_pairs,
                                  fst_add_annotations, write_annotations, NULL};
    if (a->workspace->memory.ran_out) a->lemma_bytes = SIZE_MAX; /* so the cache is emptied, though the batch clears the flag */
    Batch batch = fst_new_batch(a->workspace, NULL);
    batch.annotator = a;
    return run_sentence(batch, (OneSentence){words, count, results}, passes);
}
