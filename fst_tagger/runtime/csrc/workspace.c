/* The memory that one thread tags in. */
#include "cache.h"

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

void fst_workspace_free(fst_workspace *w) {
    if (!w) return;
    Buffer *buffers[] = {&w->points, &w->normal, &w->lowered, &w->classes, &w->text,
                         &w->spans,  &w->given,  &w->kinds,   &w->steps, &w->tags,
                         &w->missed, &w->added,  &w->output,  &w->outline, &w->offsets,
                         &w->tokens, &w->known_words, &w->variants};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++) free(buffers[i]->at);
    free(w->cache_block);
    free(w);
}

void *fst_grow(fst_workspace *workspace, Buffer *buffer, size_t bytes) {
    size_t capacity = bytes + bytes / 2 + 256;
    void *moved = capacity > bytes ? realloc(buffer->at, capacity) : NULL;
    if (!moved) {
        workspace->out_of_memory = 1;
        return NULL;
    }
    buffer->capacity = capacity;
    return buffer->at = moved;
}
