/* Words that are no slice of the text: a term that a line wrap or several spaces divide, and the words of `im`. */
#ifndef FST_SPLIT_WORDS_H
#define FST_SPLIT_WORDS_H

#include "../../../csrc/batch.h"

/* A reader of raw text ends with this, not with set_words. If the splitter met such words, then batch->tokens and
 * the column of words point into a copy, and only batch->places still points into the text. */
int fst_set_split_words(Batch *batch, U8s text);

#endif
