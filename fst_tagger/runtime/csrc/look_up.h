/* The kinds of many words at once. */
#ifndef FST_LOOK_UP_H
#define FST_LOOK_UP_H

#include "workspace.h"

/* `text` is padded. An empty span gets kind 0. A workspace with a cache gets each word's slot in `slots`.
 * Returns NULL if memory runs out. */
Kind *fst_look_up(fst_workspace *workspace, const u8 *text, const Span *spans, size_t count);

#endif
