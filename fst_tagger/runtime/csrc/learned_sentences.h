/* The second half of a learned splitter: from stretches of tokens to sentences of words. */
#ifndef FST_LEARNED_SENTENCES_H
#define FST_LEARNED_SENTENCES_H

#include "workspace.h"

/* As fst_split_text, which calls it. Each word of a token gets that token's span, and a respelling. */
size_t fst_split_by_rules(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted, int lines);

#endif
