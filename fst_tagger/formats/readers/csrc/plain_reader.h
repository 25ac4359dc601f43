/* Readers of raw text, and of tokens with or without their tags. */
#ifndef FST_PLAIN_READER_H
#define FST_PLAIN_READER_H

#include "../../csrc/settings.h"

int fst_read_text(Batch *batch);
int fst_read_tokens(Batch *batch);
/* These two decline a token that needs a tag and has none, and leave it in batch->fault. */
int fst_read_tagged(Batch *batch);
int fst_read_vertical(Batch *batch);

#endif
