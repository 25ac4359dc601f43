/* The kind of one word. */
#ifndef FST_GUESS_H
#define FST_GUESS_H

#include "workspace.h"

/* Only a bare list reads the `given` tag. */
Kind fst_kind(fst_workspace *workspace, fst_string word, fst_string given);
/* The same for a bare list, in two steps, of which the first is the same for all words. */
u16 fst_base_of(const fst_model *model, fst_string given);
Kind fst_bare_kind(fst_workspace *workspace, fst_string normal, size_t base);
/* All that a word settles by itself: its kind, or for a bare list its form, if 16 bits hold that. */
u16 fst_word_number(fst_workspace *workspace, fst_string word);

static inline Kind kind_of_form(const fst_model *m, size_t base, size_t form) {
    size_t cell = base * m->forms + form;
    return m->kind_table.at[cell] | (m->high_kinds.size ? (Kind)m->high_kinds.at[cell] << 16 : 0);
}

/* Needs own.kinds, and a tag other than 0. */
u16 fst_own_kind(fst_workspace *workspace, fst_string normal, u32 tag);
u32 fst_shape(fst_workspace *workspace, fst_string word);

#endif
