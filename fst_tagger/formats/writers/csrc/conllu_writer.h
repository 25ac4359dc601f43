/* Writers of CoNLL-U. conllu.py is the twin. */
#ifndef FST_CONLLU_WRITER_H
#define FST_CONLLU_WRITER_H

#include "../../csrc/conllu_tabs.h"

/* Where blocks are tagged in any order, this byte stands in for the number of a sentence of raw text. */
enum { NUMBER_TO_COME = 0 };

/* Fills in the rows that fst_read_conllu has kept. */
int fst_fill_conllu(Batch *batch);
/* Makes rows for words that came without. Composing accents is left to the caller. */
int fst_write_conllu(Batch *batch);

#endif
