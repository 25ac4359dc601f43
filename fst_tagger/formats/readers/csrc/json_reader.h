/* Readers of JSON with one object on each line. They decline any other layout. */
#ifndef FST_JSON_READER_H
#define FST_JSON_READER_H

#include "../../csrc/json_keys.h"

/* The key "tokens" has a list of strings. Other values are checked and passed over. */
int fst_read_json_tokens(Batch *batch);
/* The key settings->field has a text. The rest of the line is kept. */
int fst_read_json_field(Batch *batch);

#endif
