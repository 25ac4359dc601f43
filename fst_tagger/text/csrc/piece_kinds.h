/* The kinds of a learned splitter's pieces, which its rules get as their given tags. */
#ifndef FST_PIECE_KINDS_H
#define FST_PIECE_KINDS_H

#include "../../csrc/platform.h"

/* Runs of letters come in three lengths and two cases, and runs of digits in three lengths. */
enum { PIECE_SMALL, PIECE_CAPITAL = 3, PIECE_UPPER = 6, PIECE_NUMBER, PIECE_SYMBOL = 10, PIECE_REPEAT,
       PIECE_LEFT_QUOTE, PIECE_RIGHT_QUOTE, PIECE_ADDRESS, PIECE_KINDS };
#define PIECE_NAMES \
    "letter short lower initial short-capital capital upper short-number three-digits number symbol repeat " \
    "left-quote right-quote address "

static inline int is_run_piece(u8 kind) { return kind < PIECE_SYMBOL; }
static inline int is_capital_piece(u8 kind) { return (u32)kind - PIECE_CAPITAL <= PIECE_UPPER - PIECE_CAPITAL; }

#endif
