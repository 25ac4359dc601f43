/* The machine. */
#ifndef FST_WALK_H
#define FST_WALK_H

#include "workspace.h"

/* `kinds` is whole sentences, each ended by kind 0. Returns their tags, or NULL if memory runs out. */
u16 *fst_walk(fst_workspace *workspace, const Kind *kinds, size_t count);

#endif
