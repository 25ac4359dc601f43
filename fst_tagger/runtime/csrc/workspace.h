/* The memory that one thread tags in. */
#ifndef FST_WORKSPACE_H
#define FST_WORKSPACE_H

#include "../../csrc/batch.h"
#include "model.h"

enum { CACHE_BITS = 18, CACHE_BYTES = sizeof(Key) << CACHE_BITS };

/* What a model's tables say of a character beyond ASCII. See unicode.h. */
typedef struct {
    const fst_model *model;
    u32 bytes, lower; /* in UTF-8, the first byte lowest */
    u16 guesser_class;
    u8 length, lower_length, category, is_normal;
} Character;

enum { RECENT_CHARACTERS = 1024 };

struct fst_workspace {
    const fst_model *model;
    Memory memory;
    Arena unused_arena; /* as each call finds it */
    void *cache_block;
    Key *cache, *own_cache; /* the first may be shared; an arena has none, nor a bare list on its own. See cache.h */
    Character *characters;  /* those met lately; an arena has none */
    u32 refusals, restarts; /* of words for which the cache had no room, and how often that has emptied it */
    fst_workspace *of_own_rules; /* in an arena, only once a call has needed it */
    Buffer points, normal, lowered, classes, slots, kinds, variants, steps, tags, added;
    Buffer pieces, units; /* of a learned splitter */
    Splitter splitter;
    BatchBuffers batch;
};

static inline fst_workspace *workspace_of(Splitter *splitter) {
    return (fst_workspace *)(void *)((char *)splitter - offsetof(fst_workspace, splitter));
}

/* Each function of fst_tagger.h that tags starts with this. In an arena, it empties the buffers. */
void fst_begin(fst_workspace *workspace);
/* The workspace of the model's own rules, or NULL. It takes over any arena, which the caller must then take back. */
fst_workspace *fst_lend_to_own_rules(fst_workspace *workspace);

#endif
