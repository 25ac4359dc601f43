/* The user's own words. */
#ifndef FST_OWN_WORDS_H
#define FST_OWN_WORDS_H

#include "model.h"

enum { OWN_FILTER_BITS = 17 };

static inline size_t own_filter_bit(Key key) {
    return (size_t)((key.low + key.high * 129) * FIRST_MULTIPLIER >> (64 - OWN_FILTER_BITS));
}

/* A quick test for a word as it is spelt. A short one without a grave accent or any byte beyond ASCII is its
 * own normal form, so the filter can rule it out. The model must have own words. */
static inline int may_be_own(const fst_model *model, fst_string word) {
    if (word.length > INLINE_KEY_BYTES) return 1;
    const u64 ones = 0x0101010101010101u;
    Key key = short_key((const u8 *)word.start, word.length);
    u64 odd = key.low | key.high | ((key.low ^ '`' * ones) - ones) | ((key.high ^ '`' * ones) - ones);
    size_t bit = own_filter_bit(key);
    return odd & 0x80 * ones || model->own.filter[bit / 64] >> bit % 64 & 1;
}

/* The tag of an own word, else 0. The model must have some. */
u32 fst_own_tag(const fst_model *model, fst_string normal);
/* The user's lemma for an own word that has its own tag. Its length is 0 if there is none. The model must have some. */
fst_string fst_own_lemma(const fst_model *model, fst_string normal, u32 tag);
/* Returns 0 for a name that is not one of the model's tags. */
u32 fst_tag_number(const fst_model *model, fst_string name);

/* The cause that fst_set_lemmas gives for a model without lemmas. */
extern const char fst_lacks_lemmas[];

#endif
