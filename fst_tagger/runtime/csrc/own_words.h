/* The user's own words. */
#ifndef FST_OWN_WORDS_H
#define FST_OWN_WORDS_H

#include "model.h"

/* The tag of an own word, else 0. The model must have some. */
u32 fst_own_tag(const fst_model *model, fst_string normal);
/* The user's lemma for an own word that has its own tag. Its length is 0 if there is none. The model must have some. */
fst_string fst_own_lemma(const fst_model *model, fst_string normal, u32 tag);
/* Returns 0 for a name that is not one of the model's tags. */
u32 fst_tag_number(const fst_model *model, fst_string name);

/* The cause that fst_set_lemmas gives for a model without lemmas. */
extern const char fst_lacks_lemmas[];

#endif
