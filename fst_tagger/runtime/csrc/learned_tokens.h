/* The first half of a learned splitter: from text to its tokens, in stretches. */
#ifndef FST_LEARNED_TOKENS_H
#define FST_LEARNED_TOKENS_H

#include "workspace.h"

/* What is known of a token. The rules say the first two, and its place the next two. */
enum { IS_STOP = 1, IS_END = 2, IS_TOUCHING = 4, IS_ON_NEW_LINE = 8, IS_OWN = 16, IS_EDGE = 32 };

/* A token that the sentence rules have yet to see, or the end of a stretch. */
typedef struct {
    u32 start, end;
    u16 form; /* for those rules; an own word's is yet to be found */
    u16 line; /* of the table of multiword tokens */
    u8 kind, facts;
} Unit;

/* As fst_split_text, but it reads whole stretches into the workspace's `units`. */
size_t fst_read_stretches(fst_workspace *workspace, U8s text, size_t *position, size_t wanted, int lines);

/* What one of the splitter's lists knows of a word that is in the model's normal form and lower case. */
u16 fst_list_form(fst_workspace *workspace, const SplitList *list, fst_string lower);
/* That list's tags for the workspace's kinds, or NULL. */
const u16 *fst_walk_list(fst_workspace *workspace, const SplitList *list, size_t count);

#endif
