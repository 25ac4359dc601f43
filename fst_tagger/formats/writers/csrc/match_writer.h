/* Where a pattern's matches are. matches.py is the twin, and describes the output. */
#ifndef FST_MATCH_WRITER_H
#define FST_MATCH_WRITER_H

#include "../../csrc/settings.h"

int fst_write_matches(Batch *batch);

#endif
