/* Takes and checks the optional sections of lemmas, features and chunks. artifact/validate.py has the same checks. */
#ifndef FST_ANNOTATE_LOAD_H
#define FST_ANNOTATE_LOAD_H

#include "annotate.h"

/* As fst_annotator_new, with a bit for OF_FEATURES, for OF_CHUNKS or for both. */
fst_annotator *fst_open_annotator(const fst_model *model, unsigned wanted, const char **error);

#endif
