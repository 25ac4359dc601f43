/* Where a model and a workspace get memory: from the heap, or from a block that the caller gave. */
#ifndef FST_ARENA_H
#define FST_ARENA_H

#include <stdlib.h>

#include "platform.h"

/* With FST_NO_MALLOC there is no heap, and nothing links to one. */
#ifdef FST_NO_MALLOC
static inline void *fst_no_heap(const void *block, size_t size) { return (void)block, (void)size, NULL; }
#define malloc(size) fst_no_heap(NULL, size)
#define calloc(count, size) fst_no_heap(NULL, (count) + (size))
#define realloc(block, size) fst_no_heap(block, size)
#define free(block) ((void)fst_no_heap(block, 0))
#endif

/* What is left of the caller's block. An arena whose `end` is NULL stands for the heap. */
typedef struct { u8 *next, *end; } Arena;

Arena fst_arena(void *memory, size_t size);
/* Both return NULL if there is no room. The first gives zeros; the second keeps the `had` bytes. */
void *fst_allocate(Arena *arena, size_t count, size_t width);
void *fst_enlarge(Arena *arena, void *block, size_t had, size_t size);
void fst_release(const Arena *arena, void *block);

/* As qsort, which may call malloc. */
void fst_sort(void *items, size_t count, size_t width, int (*compare)(const void *, const void *));

#endif
