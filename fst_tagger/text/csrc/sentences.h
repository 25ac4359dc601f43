/* The sentences of raw text. */
#ifndef FST_SENTENCES_H
#define FST_SENTENCES_H

#include "splitter.h"

/* Reads whole sentences of the padded `text` from *position on, about `wanted` bytes of them, and moves
 * *position. Returns how many spans it left in `spans`. With `lines`, every line end is a sentence end. */
size_t fst_split_text(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted, int lines);

#endif
