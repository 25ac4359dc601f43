/* runtime/engine.py has the plain twin. The list has a workspace and a cache of its own, which holds words' forms. */
#include "own_rules.h"

#include "guess.h"
#include "look_up.h"
#include "own_words.h"
#include "unicode.h"
#include "walk.h"

static u16 *walk_list(fst_workspace *w, const u16 *bases, const Column *words, const u16 *fixed, const u16 *tags,
                      size_t count) {
    const fst_model list = *w->model;
    Kind *kinds = fst_look_up(w, words->text, words->spans, count);
    if (!kinds) return NULL;
    for (size_t i = 0; fixed && i < count; i++) /* to the cache, an empty word is an edge */
        if (UNLIKELY(!words->spans[i].length && tags[i])) kinds[i] = fst_word_number(w, value_at(words, i));
    for (size_t i = 0; i < count; i++) kinds[i] = kind_of_form(&list, bases[tags[i]], kinds[i]) & -(Kind)(tags[i] != 0);
    kinds[count - 1] = 0;
    return fst_walk(w, kinds, count);
}

static int is_own_word(fst_workspace *w, const Column *words, const u16 *fixed, size_t i) {
    if (fixed && fixed[i]) return 1;
    return w->model->own.tags && may_be_own(w->model, value_at(words, i)) &&
           fst_own_tag(w->model, fst_normal_form(w, value_at(words, i)));
}

const u16 *fst_run_own_rules(fst_workspace *w, const Column *words, const u16 *fixed, u16 *tags, size_t count) {
    const OwnRules own = *w->model->own_rules;
    if (!count) return tags;
    fst_workspace *inner = fst_lend_to_own_rules(w);
    u16 *corrected = inner ? walk_list(inner, own.bases, words, fixed, tags, count) : NULL;
    if (inner) w->memory = inner->memory;
    for (size_t i = 0; corrected && i < count; i++) {
        u16 old = tags[i], result = (u16)(own.results[corrected[i]] | (old & -(corrected[i] == 0)));
        if (UNLIKELY(result != old)) {
            if (!old || is_own_word(w, words, fixed, i)) result = old;
            if (result < w->model->tag_count) tags[i] = result;
        }
        corrected[i] = result;
    }
    return corrected;
}
