#include "annotate_load.h"

#include "guess.h"
#include "load.h"
#include "validate.h"

static int are_below(const u32 *values, size_t count, size_t first, size_t step, size_t bound) {
    for (size_t i = first; i < count; i += step)
        if (values[i] >= bound) return 0;
    return 1;
}

static int are_sound_choices(const LemmaChoices *choices, size_t edits, size_t analyses, size_t strings) {
    for (size_t i = 0; i < choices->others.size; i++)
        if (choices->others.at[i] >= edits) return 0;
    return fst_are_starts(choices->starts, choices->others.size) && choices->marked.size == analyses &&
           !(analyses && choices->marked.at[0]) && are_below(choices->marked.at, analyses, 0, 1, strings + 1);
}

static int is_sound(fst_annotator *a) {
    const Retagger *rules = a->retaggers + OF_FEATURES;
    if (a->counts.size != 1 || !fst_are_starts(a->starts, a->text.size)) return 0;
    size_t strings = a->starts.size - 1, analyses = a->analyses.size / ANALYSIS_STRINGS;
    for (size_t i = 0; i < rules->results.size; i++)
        if (rules->results.at[i] >= analyses) return 0;
    if (rules->model && rules->results.size != rules->model->tag_count) return 0;
    const LemmaChoices *choices = &a->model->lemma_choices;
    if (choices->are_there && !are_sound_choices(choices, a->edits.size / 2, analyses, strings)) return 0;
    return analyses && analyses <= NOT_FOUND && a->edits.size >= 2 && a->lowered.size == a->model->tag_count &&
           are_below(a->edits.at, a->edits.size, 1, 2, strings) &&
           are_below(a->analyses.at, a->analyses.size, 0, 1, strings) && fst_check_words(&a->keys, NOT_FOUND);
}

static const char *open_retagger(Retagger *retagger, U8s image) {
    const char *cause;
    if (!(retagger->model = fst_open(image.at, image.size, &cause))) return cause;
    if (!(retagger->model->flags & BARE)) return "a list of rules within it has a lexicon";
    return (retagger->workspace = fst_workspace_new(retagger->model)) ? NULL : "out of memory";
}

static int name_analyses(fst_annotator *a, Column *names, int which) {
    size_t count = a->analyses.size / ANALYSIS_STRINGS;
    u64 bytes = 0;
    for (size_t i = 0; i < count; i++) bytes += analysis_string(a, i, which).length + 1;
    if (!fst_new_names(names, &a->workspace->memory.arena, count, bytes)) return 0;
    for (size_t i = 0; i < count; i++) {
        fst_string name = analysis_string(a, i, which);
        fst_add_name(names, name.length ? name : (fst_string){"_", 1});
    }
    return 1;
}

static const char *take_annotations(fst_annotator *a) {
    Directory directory = a->model->directory;
    Part part = fst_part(&directory, "annotations", NOT_REPEATED);
    U8s rules;
    if (!fst_has_part(&part) || a->model->flags & BARE) return "it has no lemmas and no features";
    TAKE(part, "counts", a->counts);
    TAKE(part, "starts", a->starts);
    TAKE(part, "text", a->text);
    TAKE(part, "edits", a->edits);
    TAKE(part, "lowered", a->lowered);
    TAKE(part, "analyses", a->analyses);
    TAKE(part, "rules", rules);
    TAKE(part, "of_rule_tags", a->retaggers[OF_FEATURES].results);
    fst_take_words(fst_part(&directory, "annotation_keys", NOT_REPEATED), &a->keys);
    const char *cause = directory.error;
    if (!cause && rules.size) cause = open_retagger(a->retaggers + OF_FEATURES, rules);
    if (cause || !is_sound(a)) return cause ? cause : "an index or a size in its lemmas or features is out of range";
    const U32s marked = a->model->lemma_choices.marked;
    for (size_t i = 0; i < marked.size; i++)
        if (marked.at[i]) a->last_marked = (u16)i;
    Retagger *retagger = a->retaggers + OF_FEATURES;
    size_t count = retagger->model ? a->analyses.size / ANALYSIS_STRINGS : 0;
    if (!(retagger->bases = calloc(count + 1, sizeof(u16)))) return "out of memory";
    for (size_t i = 0; i < count; i++) retagger->bases[i] = fst_base_of(retagger->model, analysis_string(a, i, ANALYSIS_NAME));
    return name_analyses(a, &a->other_tags, ANALYSIS_OTHER_TAG) && name_analyses(a, &a->features, ANALYSIS_FEATURES) ? NULL : "out of memory";
}

static const char *take_chunker(fst_annotator *a) {
    Directory directory = a->model->directory;
    Part part = fst_part(&directory, "chunker", NOT_REPEATED);
    Retagger *chunker = a->retaggers + OF_CHUNKS;
    U8s image;
    TAKE(part, "artifact", image);
    const char *cause = directory.error ? directory.error : open_retagger(chunker, image);
    if (cause) return cause;
    const fst_model *both[] = {a->model, chunker->model};
    size_t count = (size_t)both[0]->tag_count + both[1]->tag_count;
    if (count > NOT_FOUND) return "it has too many tags and chunk labels";
    u16 *results = malloc(both[1]->tag_count * sizeof *results);
    chunker->results.at = results;
    chunker->bases = calloc(both[0]->tag_count, sizeof(u16));
    if (!results || !chunker->bases || !fst_new_names(&a->labels, &a->workspace->memory.arena, count, (u64)both[0]->tag_text.size + both[1]->tag_text.size))
        return "out of memory";
    for (u32 tag = 0; tag < both[0]->tag_count; tag++) chunker->bases[tag] = fst_base_of(both[1], tag_name(both[0], tag));
    for (u32 tag = 0; tag < both[1]->tag_count; tag++) results[tag] = (u16)(both[0]->tag_count + tag);
    for (int i = 0; i < 2; i++)
        for (u32 tag = 0; tag < both[i]->tag_count; tag++) fst_add_name(&a->labels, value_at(&both[i]->tags, tag));
    return NULL;
}

fst_annotator *fst_open_annotator(const fst_model *model, unsigned wanted, const char **error) {
    fst_annotator *a = calloc(1, sizeof *a);
    if (a) a->model = model, a->opened = wanted, a->workspace = fst_workspace_new(model);
    if (a && (a->cache_block = calloc(HUGE_PAGE + ANNOTATED_BYTES, 1))) a->cache = on_huge_page(a->cache_block);
    const char *cause = a && a->cache && a->workspace ? NULL : "out of memory";
    if (!cause && wanted >> OF_FEATURES & 1) cause = take_annotations(a);
    if (!cause && wanted >> OF_CHUNKS & 1) cause = take_chunker(a);
    if (error) *error = cause;
    if (!cause) return a;
    fst_annotator_free(a);
    return NULL;
}

fst_annotator *fst_annotator_new(const fst_model *model, const char **error) {
    return fst_open_annotator(model, 1 << OF_FEATURES, error);
}

void fst_annotator_free(fst_annotator *a) {
    if (!a) return;
    fst_workspace_free(a->workspace);
    for (Retagger *each = a->retaggers; each < a->retaggers + RETAGGERS; each++) {
        fst_workspace_free(each->workspace);
        fst_close(each->model);
        free(each->bases);
        free(each->numbers.at);
    }
    const void *blocks[] = {a->cache_block,      a->key.at,         a->lemmas.at,    a->lemma_spans.at,
                            a->other_tags.spans, a->features.spans, a->labels.spans, a->retaggers[OF_CHUNKS].results.at};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free((void *)blocks[i]);
    free(a);
}
