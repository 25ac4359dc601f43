/* Whether a stop belongs to its word, as in `dil. acid`. */
#ifndef FST_KEPT_STOPS_H
#define FST_KEPT_STOPS_H

#include "known_words.h"

/* The spans from `first` to `stop` are a sentence that ends in a stop. The outline `next` follows. */
int fst_keeps_stop(const KnownWords *known, const u8 *text, const Span *first, const Span *stop, const u8 *next,
                   int is_number);

#endif
