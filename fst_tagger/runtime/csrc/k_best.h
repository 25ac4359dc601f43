/* The k-best rules. */
#ifndef FST_K_BEST_H
#define FST_K_BEST_H

#include "workspace.h"

/* `kinds` is whole sentences, each ended by kind 0. For each token and each end, the result has the
 * number of added tags and then those tags. It is NULL if memory runs out. */
const u16 *fst_k_best(fst_workspace *workspace, const Kind *kinds, const u16 *tags, size_t count);

#endif
