/* Sentences that touch. */
#ifndef FST_MISSING_SPACES_H
#define FST_MISSING_SPACES_H

#include "known_words.h"

/* How much of the chunk comes before the first missing space, else all. */
u32 fst_missing_space(const KnownWords *known, const Chunk *chunk);

#endif
