/* The checks of a model's indexes. */
#ifndef FST_VALIDATE_H
#define FST_VALIDATE_H

#include "model.h"

/* Returns what is wrong with the sections that load.c took, or NULL. */
const char *fst_validate(fst_model *model);
int fst_are_starts(U32s starts, size_t end);
int fst_check_words(WordTable *table, size_t values);

#endif
