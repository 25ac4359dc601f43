/* An arena hands out its block from left to right, and takes nothing back. */
#include "memory.h"

enum { ARENA_ALIGNMENT = 8 };

static size_t aligned_size(size_t size) { return size + -size % ARENA_ALIGNMENT; }

Arena fst_arena(void *memory, size_t size) {
    static u8 nothing;
    size_t skipped = -(uintptr_t)memory % ARENA_ALIGNMENT;
    Arena arena = {&nothing, &nothing};
    if (!memory || size < skipped) return arena;
    arena.next = (u8 *)memory + skipped;
    arena.end = arena.next + (size - skipped) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    return arena;
}

/* The newest block grows where it is. */
static void *enlarge(Arena *arena, void *block, size_t had, size_t size) {
    if (!arena->end) return realloc(block, size);
    u8 *start = block && (u8 *)block + aligned_size(had) == arena->next ? block : arena->next;
    if (size > (size_t)(arena->end - start)) return NULL;
    if (block && block != start) memcpy(start, block, had);
    arena->next = start + aligned_size(size);
    return start;
}

void *fst_allocate(Arena *arena, size_t count, size_t width) {
    if (!arena->end) return calloc(count, width);
    void *block = count > SIZE_MAX / width ? NULL : enlarge(arena, NULL, 0, count * width);
    return block ? memset(block, 0, count * width) : NULL;
}

void fst_release(const Arena *arena, void *block) {
    if (!arena->end) free(block);
}

void *fst_grow(Memory *memory, Buffer *buffer, size_t bytes) {
    /* An arena is small, so there a buffer gets spare room only once it has shown that it grows. */
    size_t capacity = bytes + (memory->arena.end ? buffer->capacity / 2 + 32 : bytes / 2 + 256);
    void *moved = capacity > bytes ? enlarge(&memory->arena, buffer->at, buffer->capacity, capacity) : NULL;
    if (!moved) {
        memory->ran_out = 1;
        return NULL;
    }
    buffer->capacity = capacity;
    return buffer->at = moved;
}

static void swap_items(u8 *left, u8 *right, size_t width) {
    for (size_t i = 0; i < width; i++) {
        u8 held = left[i];
        left[i] = right[i], right[i] = held;
    }
}

/* Heapsort: first each parent sinks to its place, and then the largest item goes last, in turn. */
void fst_sort(void *items, size_t count, size_t width, int (*compare)(const void *, const void *)) {
    u8 *heap = items;
    for (size_t unplaced = count / 2; count > 1;) {
        if (unplaced) unplaced--;
        else swap_items(heap, heap + --count * width, width);
        for (size_t parent = unplaced, child; (child = 2 * parent + 1) < count; parent = child) {
            child += child + 1 < count && compare(heap + child * width, heap + (child + 1) * width) < 0;
            if (compare(heap + parent * width, heap + child * width) >= 0) break;
            swap_items(heap + parent * width, heap + child * width, width);
        }
    }
}
