/* The writer of JSON lines: one for each sentence, or for each record. jsonl.py is the twin. */
#ifndef FST_JSON_WRITER_H
#define FST_JSON_WRITER_H

#include "../../csrc/json_keys.h"

int fst_write_json(Batch *batch);

#endif
