#include "look_up.h"

#include "cache.h"

enum { RUN = 256 };

/* No loop waits for memory or for an unpredictable branch: one finds the slots and fetches them
 * ahead, and the next compares keys, and only notes the words that are not found. */
Kind *fst_look_up(fst_workspace *workspace, const u8 *text, const Span *spans, size_t count) {
    const fst_model *m = workspace->model;
    Kind *kinds = fst_reserve(&workspace->memory, &workspace->kinds, count * sizeof(Kind));
    for (size_t first = 0; kinds && first < count; first += RUN) {
        size_t run = count - first < RUN ? count - first : RUN, misses = 0;
        struct { Key key; const Key *slot; } searches[RUN];
        u16 missed[RUN];
        Key *cache = workspace->cache;
        for (size_t i = 0; !cache && i < run; i++) {
            searches[i].key = padded_key(text + spans[first + i].start, spans[first + i].length);
            missed[misses++] = (u16)i;
        }
        for (size_t i = 0; cache && i < run; i++) {
            Key key = searches[i].key = padded_key(text + spans[first + i].start, spans[first + i].length);
            PREFETCH(searches[i].slot = cache_slot(cache, key));
        }
        for (size_t i = 0; cache && i < run; i++) {
            missed[misses] = (u16)i;
            misses += !is_cached(searches[i].slot, searches[i].key, kinds + first + i);
        }
        for (size_t j = 0; j < misses; j++) {
            PREFETCH(slot_of(&m->words, hash_key(&m->words, searches[missed[j]].key)));
            PREFETCH(slot_of(&m->bases, hash_key(&m->bases, searches[missed[j]].key)));
        }
        for (size_t j = 0; j < misses; j++) {
            Span span = spans[first + missed[j]];
            fst_string word = {(const char *)text + span.start, span.length};
            kinds[first + missed[j]] = fst_remember(workspace, word);
        }
    }
    return kinds;
}
