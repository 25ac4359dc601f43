/* Where a model and a workspace get memory: from the heap, or from a block that the caller gave. */
#ifndef FST_MEMORY_H
#define FST_MEMORY_H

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
/* Gives zeros, or NULL if there is no room. */
void *fst_allocate(Arena *arena, size_t count, size_t width);
void fst_release(const Arena *arena, void *block);

/* Where one thread's buffers come from. `ran_out` stays set, so one test can follow many steps. */
typedef struct { Arena arena; int ran_out; } Memory;
typedef struct { void *at; size_t capacity; } Buffer;

/* Both return the buffer with room for `bytes` and its contents kept, or NULL after setting ran_out. */
void *fst_grow(Memory *memory, Buffer *buffer, size_t bytes);

static inline void *fst_reserve(Memory *memory, Buffer *buffer, size_t bytes) {
    return UNLIKELY(bytes >= buffer->capacity) ? fst_grow(memory, buffer, bytes) : buffer->at;
}

enum { HUGE_PAGE = 2 << 20 };
static inline void *on_huge_page(void *block) { return (u8 *)block + -(uintptr_t)block % HUGE_PAGE; }

/* As qsort, which may call malloc. */
void fst_sort(void *items, size_t count, size_t width, int (*compare)(const void *, const void *));

#endif
