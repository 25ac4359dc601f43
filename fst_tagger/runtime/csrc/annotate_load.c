/* Takes and checks the optional sections of lemmas and features. artifact/validate.py has the same checks. */
#include "annotate.h"

static int are_below(const u32 *values, size_t count, size_t first, size_t step, size_t bound) {
    for (size_t i = first; i < count; i += step)
        if (values[i] >= bound) return 0;
    return 1;
}

static int is_sound(fst_annotator *a) {
    if (a->counts.size != 1 || !fst_are_starts(a->starts, a->text.size)) return 0;
    size_t strings = a->starts.size - 1, analyses = a->analyses.size / ANALYSIS_STRINGS;
    for (size_t i = 0; i < a->of_rule_tags.size; i++)
        if (a->of_rule_tags.at[i] >= analyses) return 0;
    if (a->rules && (!(a->rules->flags & BARE) || a->of_rule_tags.size != a->rules->tag_count)) return 0;
    return analyses && a->edits.size >= 2 && a->lowered.size == a->model->tag_count &&
           are_below(a->edits.at, a->edits.size, 1, 2, strings) &&
           are_below(a->analyses.at, a->analyses.size, 0, 1, strings) && fst_check_words(&a->keys, NOT_FOUND);
}

static const char *take_annotations(fst_annotator *a) {
    Directory directory = a->model->directory;
    Part part = fst_part(&directory, "annotations", NOT_REPEATED);
    if (!fst_has_part(&part) || a->model->flags & BARE) return "it has no lemmas and no features";
    TAKE(part, "counts", a->counts);
    TAKE(part, "starts", a->starts);
    TAKE(part, "text", a->text);
    TAKE(part, "edits", a->edits);
    TAKE(part, "lowered", a->lowered);
    TAKE(part, "analyses", a->analyses);
    TAKE(part, "rules", a->stored_rules);
    TAKE(part, "of_rule_tags", a->of_rule_tags);
    fst_take_words(fst_part(&directory, "annotation_keys", NOT_REPEATED), &a->keys);
    const char *cause = directory.error;
    if (!cause && a->stored_rules.size) a->rules = fst_open(a->stored_rules.at, a->stored_rules.size, &cause);
    if (!cause && !is_sound(a)) cause = "an index or a size in its lemmas or features is out of range";
    return cause;
}

fst_annotator *fst_annotator_new(const fst_model *model, const char **error) {
    fst_annotator *a = calloc(1, sizeof *a);
    if (a) a->model = model;
    const char *cause = a ? take_annotations(a) : "out of memory";
    if (!cause) {
        a->workspace = fst_workspace_new(model);
        if (a->rules) a->rules_workspace = fst_workspace_new(a->rules);
        if ((a->cache_block = calloc(HUGE_PAGE + ANNOTATED_BYTES, 1))) a->cache = on_huge_page(a->cache_block);
        if (!a->cache || !a->workspace || (a->rules && !a->rules_workspace)) cause = "out of memory";
    }
    if (error) *error = cause;
    if (!cause) return a;
    fst_annotator_free(a);
    return NULL;
}

void fst_annotator_free(fst_annotator *a) {
    if (!a) return;
    fst_workspace_free(a->workspace);
    fst_workspace_free(a->rules_workspace);
    fst_close(a->rules);
    free(a->cache_block);
    free(a->key.at);
    free(a->lemmas.at);
    free(a->annotations.at);
    free(a);
}
