/* What other parts share with the opening of a model. */
#ifndef FST_LOAD_H
#define FST_LOAD_H

#include "model.h"

void fst_take_words(Part part, WordTable *table);

#endif
