/* What the reader and the writer of CoNLL-U share. */
#ifndef FST_CONLLU_TABS_H
#define FST_CONLLU_TABS_H

#include "settings.h"

/* The columns of CoNLL-U that a model can fill. FORM is before them. */
enum { LEMMA_COLUMN, UPOS_COLUMN, XPOS_COLUMN, FEATS_COLUMN, FILLED_COLUMNS };

/* What the reader of CoNLL-U keeps for its writer, for each token. Of a word: where the tab before each
 * of those columns is, and the one after the last. Of a sentence's end: where its last line ends, and
 * then where the next sentence starts. */
typedef struct {
    u32 at[FILLED_COLUMNS + 1];
    Span misc;
} Tabs;

#endif
