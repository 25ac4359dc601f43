/* Many short texts in one batch. A reader copies each into one text, with an empty line after it, and
 * then has all of them split at once. */
#ifndef FST_RECORDS_H
#define FST_RECORDS_H

#include "word_lists.h"

/* The text was written at fst_string_room, and ends at `end`. U+FEFF is taken out of it. */
int fst_add_record(Batch *batch, u8 *end, Span line, u32 taken);
int fst_split_records(Batch *batch);

static inline int wants_records(const Batch *batch) {
    return batch->end < batch->size && batch->text_size < batch_bytes(batch);
}

/* The reader of a column of strings, as Arrow lays them out. Its unit is the row. */
int fst_read_texts(Batch *batch);

#endif
