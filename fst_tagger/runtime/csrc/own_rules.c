/* runtime/engine.py has the plain twin. The list has a workspace of its own. */
#include "own_rules.h"

#include "cache.h"
#include "guess.h"
#include "own_words.h"
#include "unicode.h"
#include "walk.h"

/* The list knows a word by its form. That plus 1 is kept for each slot of the model's cache, in the list's `slots`. */
static u16 *forms_by_slot(fst_workspace *list, const fst_workspace *of_words) {
    const size_t size = sizeof(u16) << CACHE_BITS;
    if (list->slots.at && list->restarts == of_words->restarts) return list->slots.at;
    list->restarts = of_words->restarts;
    return of_words->cache && fst_reserve(&list->memory, &list->slots, size) ? memset(list->slots.at, 0, size) : NULL;
}

static u16 *walk_list(fst_workspace *w, const fst_workspace *of_words, const Column *words, const u16 *tags, size_t count) {
    const fst_model list = *w->model;
    const u16 *bases = of_words->model->own_rules->bases;
    const u32 *slots = of_words->slots.at;
    u16 *forms = forms_by_slot(w, of_words);
    Kind *kinds = fst_reserve(&w->memory, &w->kinds, count * sizeof(Kind));
    if (!kinds) return NULL;
    for (size_t i = 0; i < count; i++) kinds[i] = forms ? forms[slots[i]] : 0;
    for (size_t i = 0; i < count; i++) {
        if (UNLIKELY(!kinds[i])) {
            kinds[i] = fst_word_number(w, value_at(words, i)) + 1u;
            if (forms && slots[i] != NO_SLOT && !w->memory.ran_out) forms[slots[i]] = (u16)kinds[i];
        }
        kinds[i] = kind_of_form(&list, bases[tags[i]], kinds[i] - 1) & -(Kind)(tags[i] != 0);
    }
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
    u16 *corrected = inner ? walk_list(inner, w, words, tags, count) : NULL;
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
