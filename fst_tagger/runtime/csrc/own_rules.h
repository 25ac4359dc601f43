/* The user's own rules: a bare list that corrects the model's tags. */
#ifndef FST_OWN_RULES_H
#define FST_OWN_RULES_H

#include "workspace.h"

/* For whole sentences that were just looked up, with the tags that fst_walk gave them and any `fixed` ones. Returns the
 * corrected tags, or NULL if memory runs out. `tags` is corrected too, except where the model lacks the new tag. */
const u16 *fst_run_own_rules(fst_workspace *workspace, const Column *words, const u16 *fixed, u16 *tags, size_t count);

#endif
