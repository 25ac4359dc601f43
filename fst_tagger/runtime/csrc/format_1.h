/* Images of format 1. */
#ifndef FST_FORMAT_1_H
#define FST_FORMAT_1_H

#include "sections.h"

/* Makes the directory that such an image lacks. */
const char *fst_make_directory(Directory *directory, size_t size, Arena *arena);

#endif
