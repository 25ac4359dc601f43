/* The writer of Arrow's buffers, with a row for each token. arrow.py wraps them. */
#ifndef FST_ARROW_WRITER_H
#define FST_ARROW_WRITER_H

#include "../../csrc/settings.h"

/* `ends` has a 32-bit 0, and then where each token's items end. `used` has a flag for each name. */
typedef struct {
    Buffer ends, items, used;
    size_t size; /* of the items, in bytes */
} ArrowColumn;

enum { ROW_COLUMN, SENTENCE_COLUMN, START_COLUMN, END_COLUMN, PLACE_COLUMNS };

/* This is the batch's context. A place within a column's text is 32 bits wide, and any other 64. A column that chooses
 * among names has only their numbers, and any other has strings. After those come the k-best tags, as lists of numbers. */
typedef struct {
    ArrowColumn places[PLACE_COLUMNS], columns[COLUMN_COUNT + 1];
    size_t rows;
    u64 sentences; /* so far, in a source that has no records */
} ArrowTable;

/* It declines a text that has lost a U+FEFF, since its offsets would be wrong. */
int fst_write_arrow(Batch *batch);

#endif
