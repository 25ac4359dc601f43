/* The memory that one thread tags in. */
#include "cache.h"
#include "text.h"

fst_workspace *fst_workspace_new(const fst_model *model) {
    fst_workspace *workspace = calloc(1, sizeof *workspace);
    if (!workspace) return NULL;
    workspace->model = model;
    workspace->cache_block = calloc(HUGE_PAGE + CACHE_BYTES + (sizeof(LongWord) << LONG_CACHE_BITS), 1);
    if (workspace->cache_block) {
        workspace->cache = workspace->own_cache = on_huge_page(workspace->cache_block);
        workspace->long_words = (LongWord *)(workspace->cache + (1 << CACHE_BITS));
        return workspace;
    }
    free(workspace);
    return NULL;
}

/* It has no cache. The splitter's words come first in its arena, and stay there. */
fst_workspace *fst_workspace_in(void *memory, size_t room, const fst_model *model) {
    Arena arena = fst_arena(memory, room);
    fst_workspace *workspace = fst_allocate(&arena, 1, sizeof *workspace);
    if (!workspace) return NULL;
    workspace->model = model;
    workspace->arena = arena;
    if (!fst_known_words(workspace)) return NULL;
    workspace->unused_arena = workspace->arena;
    return workspace;
}

/* So whether an input fits never depends on the inputs before it. */
void fst_begin(fst_workspace *w) {
    w->out_of_memory = 0;
    if (!w->arena.end) return;
    *w = (fst_workspace){
        .model = w->model, .arena = w->unused_arena, .unused_arena = w->unused_arena, .known_words = w->known_words};
}

void fst_workspace_free(fst_workspace *w) {
    if (!w || w->arena.end) return;
    Buffer *buffers[] = {&w->points, &w->normal, &w->lowered, &w->classes, &w->text,
                         &w->spans,  &w->given,  &w->kinds,   &w->steps, &w->tags,
                         &w->missed, &w->added,  &w->output,  &w->outline, &w->offsets,
                         &w->tokens, &w->known_words, &w->variants};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++) free(buffers[i]->at);
    free(w->cache_block);
    free(w);
}

void *fst_grow(fst_workspace *workspace, Buffer *buffer, size_t bytes) {
    /* An arena is small, so there a buffer gets spare room only once it has shown that it grows. */
    size_t capacity = bytes + (workspace->arena.end ? buffer->capacity / 2 + 32 : bytes / 2 + 256);
    void *moved = capacity > bytes ? fst_enlarge(&workspace->arena, buffer->at, buffer->capacity, capacity) : NULL;
    if (!moved) {
        workspace->out_of_memory = 1;
        return NULL;
    }
    buffer->capacity = capacity;
    return buffer->at = moved;
}
