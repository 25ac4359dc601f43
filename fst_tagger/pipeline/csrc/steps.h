/* Each step adds columns to a batch. steps.py is the twin. */
#ifndef FST_STEPS_H
#define FST_STEPS_H

#include "../../csrc/batch.h"

/* Of a model with a lexicon. */
int fst_add_tags(Batch *batch);
/* In the place of that, for words whose tags are known: they are those of `fixed`. */
int fst_take_tags(Batch *batch);
int fst_add_k_best(Batch *batch);

/* Of a bare rule list. The second comes after any k-best tags, and makes the column: of tags, or for a
 * chunker of labels. */
int fst_walk_given(Batch *batch);
int fst_name_results(Batch *batch);

/* The last two need the first before them, and an annotator that was opened for them. */
int fst_look_up_pairs(Batch *batch);
int fst_add_annotations(Batch *batch);
int fst_add_chunks(Batch *batch);

#endif
