/* The reader of plain CoNLL-U. It declines any other layout. */
#ifndef FST_CONLLU_READER_H
#define FST_CONLLU_READER_H

#include "../../csrc/conllu_tabs.h"

int fst_read_conllu(Batch *batch);

#endif
