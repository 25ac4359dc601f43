/* The word of a term that a line wrap or several spaces divide. */
#ifndef FST_DIVIDED_TERMS_H
#define FST_DIVIDED_TERMS_H

#include "../../../csrc/batch.h"

/* A reader of raw text ends with this, not with set_words. If the splitter met such terms, the words
 * become a copy in which each has single spaces, and only batch->places still points into the text. */
int fst_set_split_words(Batch *batch, U8s text);

#endif
