/* The user's own words. */
#ifndef FST_OWN_WORDS_H
#define FST_OWN_WORDS_H

#include "model.h"

/* The tag of an own word, else 0. The model must have some. */
u32 fst_own_tag(const fst_model *model, fst_string normal);
/* Returns 0 for a name that is not one of the model's tags. */
u32 fst_tag_number(const fst_model *model, fst_string name);

#endif
