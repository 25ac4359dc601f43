/* The writer of a row for each token of a table's texts. csv.py is the twin. */
#ifndef FST_CSV_WRITER_H
#define FST_CSV_WRITER_H

#include "../../csrc/settings.h"

int fst_write_csv(Batch *batch);

#endif
