/* The step that finds a pattern. matcher.py is the twin, and explains the method. */
#ifndef FST_MATCHER_H
#define FST_MATCHER_H

#include "../../../csrc/batch.h"

/* One thread's way to run a program, with what it remembers of the values that it has tested. */
typedef struct Matcher Matcher;

/* The program is from matcher.py. It is trusted, and must outlive the matcher. Gives NULL if memory runs out. */
Matcher *fst_matcher_new(const void *program);
void fst_matcher_free(Matcher *matcher);

/* Fills batch->matches, from batch->matcher. It declines a batch that lacks a column which the pattern tests. */
int fst_add_matches(Batch *batch);

/* Drops the sentences whose words and tags already rule out a match, so that later steps need not work on them.
 * It comes right after fst_add_tags, and leaves the kinds and the records' first tokens out of date. */
int fst_keep_candidates(Batch *batch);

#endif
