/* What the reader of CoNLL-U leaves for its writer. */
#ifndef FST_CONLLU_H
#define FST_CONLLU_H

#include "convert.h"

/* The columns that a model can fill. FORM is before them. */
enum { LEMMA_COLUMN, UPOS_COLUMN, XPOS_COLUMN, FEATS_COLUMN, FILLED_COLUMNS };

/* One for each span, in the workspace's `given`. Of a word: where the tab before each of those columns
 * is, and the one after the last. Of a sentence's end: where its last line ends, and then where the
 * next sentence starts. */
typedef struct { u32 at[FILLED_COLUMNS + 1]; } Tabs;

#endif
