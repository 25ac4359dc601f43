/* The one way from a source to an output: a reader, some steps and a writer, for each batch in turn. */
#ifndef FST_JOB_H
#define FST_JOB_H

#include "../../formats/csrc/settings.h"
#include "../../runtime/csrc/workspace.h"

/* A batch that is yet to be read. The caller gives it a source, and perhaps an annotator and a context. */
Batch fst_new_batch(fst_workspace *workspace, const Settings *settings);

/* Makes a padded copy of the text the source. Returns 0 if memory runs out. */
int fst_copy_source(Batch *batch, fst_string text);

/* `passes` ends with NULL. Returns FST_NO_TAG if one of them declines the source. */
fst_status fst_run(Batch *batch, const Pass *passes);

#endif
