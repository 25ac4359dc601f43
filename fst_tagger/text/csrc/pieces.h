/* The pieces of a chunk's outline, which a learned splitter joins into tokens. */
#ifndef FST_PIECES_H
#define FST_PIECES_H

#include "known_words.h"
#include "piece_kinds.h"

/* Moves *cursor past one piece of the outline that starts at `first`, and returns its kind. */
u8 fst_next_piece(const KnownWords *known, const u8 *first, const u8 **cursor);

#endif
