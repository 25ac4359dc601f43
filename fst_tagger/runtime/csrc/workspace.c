#include "workspace.h"

#include "../../text/csrc/known_words.h"

static void start_afresh(fst_workspace *w, const fst_model *model, Arena arena, Buffer known_words) {
    *w = (fst_workspace){.model = model};
    w->memory.arena = w->unused_arena = arena;
    w->splitter = (Splitter){.memory = &w->memory, .options = &model->splitting};
    w->splitter.known_words = known_words;
}

static fst_workspace *on_heap(const fst_model *model, int has_cache) {
    fst_workspace *workspace = calloc(sizeof *workspace + RECENT_CHARACTERS * sizeof(Character), 1);
    if (!workspace) return NULL;
    start_afresh(workspace, model, (Arena){NULL, NULL}, (Buffer){NULL, 0});
    workspace->characters = (Character *)(workspace + 1);
    if (!has_cache) return workspace;
    workspace->cache_block = calloc(HUGE_PAGE + CACHE_BYTES, 1);
    if (workspace->cache_block) {
        workspace->cache = workspace->own_cache = on_huge_page(workspace->cache_block);
        return workspace;
    }
    free(workspace);
    return NULL;
}

fst_workspace *fst_workspace_new(const fst_model *model) {
    fst_workspace *workspace = on_heap(model, !(model->flags & BARE));
    if (!workspace || !model->own_rules || (workspace->of_own_rules = on_heap(model->own_rules->list, 0))) return workspace;
    fst_workspace_free(workspace);
    return NULL;
}

fst_workspace *fst_lend_to_own_rules(fst_workspace *w) {
    if (!w->of_own_rules && (w->of_own_rules = fst_allocate(&w->memory.arena, 1, sizeof *w)))
        w->of_own_rules->model = w->model->own_rules->list;
    if (w->of_own_rules) w->of_own_rules->memory = w->memory;
    return w->of_own_rules;
}

/* The splitter's words come first in its arena, and stay there. */
fst_workspace *fst_workspace_in(void *memory, size_t room, const fst_model *model) {
    Arena arena = fst_arena(memory, room);
    fst_workspace *workspace = fst_allocate(&arena, 1, sizeof *workspace);
    if (!workspace) return NULL;
    start_afresh(workspace, model, arena, (Buffer){NULL, 0});
    if (!fst_known_words(&workspace->splitter)) return NULL;
    workspace->unused_arena = workspace->memory.arena;
    return workspace;
}

/* So whether an input fits never depends on the inputs before it. */
void fst_begin(fst_workspace *w) {
    w->memory.ran_out = 0;
    if (w->memory.arena.end) start_afresh(w, w->model, w->unused_arena, w->splitter.known_words);
}

void fst_workspace_free(fst_workspace *w) {
    if (!w || w->memory.arena.end) return;
    const BatchBuffers *b = &w->batch;
    const Buffer *buffers[] = {
        &w->points, &w->normal, &w->lowered, &w->classes, &w->slots, &w->kinds, &w->variants, &w->steps, &w->tags, &w->added,
        &w->splitter.known_words, &w->splitter.cuts, &w->splitter.outline, &w->splitter.offsets, &w->splitter.divided,
        &w->splitter.respellings, &w->pieces, &w->units,
        &b->source, &b->texts, &b->words, &b->given, &b->kept, &b->records, &b->values, &b->value_spans, &b->output};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++) free(buffers[i]->at);
    fst_workspace_free(w->of_own_rules);
    free(w->cache_block);
    free(w);
}
