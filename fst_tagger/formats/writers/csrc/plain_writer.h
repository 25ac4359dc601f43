/* Writers of `word/TAG`, and of a line for each token. */
#ifndef FST_PLAIN_WRITER_H
#define FST_PLAIN_WRITER_H

#include "../../csrc/settings.h"

int fst_write_slash(Batch *batch);
int fst_write_tsv(Batch *batch);

#endif
