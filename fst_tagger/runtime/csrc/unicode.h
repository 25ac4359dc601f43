/* A word's normal form and its lower case. Each result lasts until the same function's next use. */
#ifndef FST_UNICODE_H
#define FST_UNICODE_H

#include "workspace.h"

u32 fst_category(const fst_model *model, u32 point);
fst_string fst_normalize(fst_workspace *workspace, fst_string word);
/* The word itself, unless the model normalizes and the word may need it. */
fst_string fst_normal_form(fst_workspace *workspace, fst_string word);
fst_string fst_lowercase(fst_workspace *workspace, fst_string word);

#endif
