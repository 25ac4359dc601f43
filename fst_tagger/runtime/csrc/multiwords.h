/* A learned splitter's table, which gives the words of such tokens as `im`. */
#ifndef FST_MULTIWORDS_H
#define FST_MULTIWORDS_H

#include "workspace.h"

int fst_check_multiwords(Multiwords *table);

/* The table's line for a token, or 0 if it is one word. */
u16 fst_multiword_line(const Multiwords *table, fst_string normal, fst_string lower);

/* Tells the splitter the words of a token, which will be the spans from `index` on. Returns how many they are. */
size_t fst_respell(fst_workspace *workspace, fst_string token, u32 line, size_t index);

#endif
