/* The reader of a table whose column `place` holds texts. csv_records.py is the twin. */
#ifndef FST_CSV_READER_H
#define FST_CSV_READER_H

#include "../../csrc/settings.h"

/* How many bytes of the padded text are whole, sound rows. It counts their records in *records. */
size_t fst_whole_rows(const Settings *settings, const u8 *text, size_t size, size_t *records);

/* It keeps `width` spans for each record, which are its cells in the source. */
int fst_read_csv(Batch *batch);

#endif
