#include "look_up.h"

#include "cache.h"

enum { RUN = 256 };

/* No loop waits for memory or for an unpredictable branch: one finds the slots and fetches them ahead, and
 * the next compares keys. It only notes the words that are not found, and returns how many those are. */
static NEVER_INLINE size_t find_in_cache(Key *cache, const u8 *text, const Span *spans, size_t count, Kind *kinds, u32 *missed) {
    Key keys[RUN];
    const Key *slots[RUN];
    size_t misses = 0;
    UNROLLED
    for (size_t i = 0; i < count; i++)
        PREFETCH(slots[i] = cache_slot(cache, keys[i] = padded_key(text + spans[i].start, spans[i].length)));
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        missed[misses] = (u32)i;
        misses += !is_cached(slots[i], keys[i], kinds + i);
    }
    size_t left = 0; /* a word whose own slot was taken is most often in the next */
    for (size_t j = 0; j < misses; j++) {
        size_t i = missed[left] = missed[j];
        left += !is_cached(cache + ((size_t)(slots[i] - cache) ^ 1), keys[i], kinds + i);
    }
    return left;
}

Kind *fst_look_up(fst_workspace *workspace, const u8 *text, const Span *all, size_t count) {
    const fst_model *m = workspace->model;
    Kind *kinds = fst_reserve(&workspace->memory, &workspace->kinds, count * sizeof(Kind));
    for (size_t first = 0; kinds && first < count; first += RUN) {
        const Span *spans = all + first;
        size_t run = count - first < RUN ? count - first : RUN, misses = 0;
        u32 missed[RUN];
        if (workspace->cache) misses = find_in_cache(workspace->cache, text, spans, run, kinds + first, missed);
        else for (; misses < run; misses++) missed[misses] = (u32)misses;
        for (size_t j = 0; j < misses; j++) {
            Key key = padded_key(text + spans[missed[j]].start, spans[missed[j]].length);
            PREFETCH(slot_of(&m->words, hash_key(&m->words, key)));
            PREFETCH(slot_of(&m->bases, hash_key(&m->bases, key)));
        }
        for (size_t j = 0; j < misses; j++) kinds[first + missed[j]] = fst_remember(workspace, string_in(text, spans[missed[j]]));
    }
    return kinds;
}
