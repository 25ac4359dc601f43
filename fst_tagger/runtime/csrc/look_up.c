#include "look_up.h"

#include "cache.h"

enum { RUN = 256 };

/* No loop waits for memory or for an unpredictable branch: one finds the slots and fetches them ahead, and
 * the next compares keys. It only notes the words that are not found, and returns how many those are. */
static NEVER_INLINE size_t find_in_cache(const Key *cache, const u8 *text, const Span *spans, size_t count, Kind *kinds,
                                         u32 *slots, u32 *missed) {
    Key keys[RUN];
    size_t misses = 0;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        store_padded_key(keys + i, text + spans[i].start, spans[i].length);
        size_t slot = own_slot(keys[i]);
        slots[i] = (u32)slot;
        PREFETCH(cache + slot);
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        missed[misses] = (u32)i;
        misses += !is_cached(cache + slots[i], keys[i], kinds + i);
    }
    size_t left = 0; /* a word whose own slot was taken is most often in the next */
    for (size_t j = 0; j < misses; j++) {
        size_t i = missed[left] = missed[j];
        left += !is_cached(cache + (slots[i] ^= 1), keys[i], kinds + i);
    }
    return left;
}

/* The lexicon's lines for a run's new words arrive while the next run is looked up. */
static void look_up_cached(fst_workspace *workspace, const u8 *text, const Span *spans, size_t count, Kind *kinds, u32 *slots) {
    const fst_model *m = workspace->model;
    u32 lists[2][RUN];
    for (size_t first = 0, waiting = 0; first < count || waiting; first += RUN) {
        u32 *missed = lists[first / RUN % 2], *earlier = lists[~(first / RUN) % 2];
        size_t misses = first >= count ? 0 : find_in_cache(workspace->cache, text, spans + first, count - first < RUN ? count - first : RUN,
                                                           kinds + first, slots + first, missed);
        for (size_t j = 0; j < misses; j++) {
            const Span word = spans[missed[j] += (u32)first];
            if (word.length > INLINE_KEY_BYTES) {
                fetch_links(workspace->cache, string_in(text, word));
                continue;
            }
            Key key = padded_key(text + word.start, word.length);
            PREFETCH(slot_of(&m->words, hash_key(&m->words, key)));
            PREFETCH(slot_of(&m->bases, hash_key(&m->bases, key)));
        }
        for (const u32 *i = earlier; i < earlier + waiting; i++) {
            Remembered found = fst_remember(workspace, string_in(text, spans[*i]));
            kinds[*i] = found.kind, slots[*i] = found.slot;
        }
        waiting = misses;
    }
}

Kind *fst_look_up(fst_workspace *workspace, const u8 *text, const Span *spans, size_t count) {
    const u32 restarts = workspace->restarts;
    Kind *kinds = fst_reserve(&workspace->memory, &workspace->kinds, count * sizeof(Kind));
    if (!workspace->cache) {
        for (size_t i = 0; kinds && i < count; i++) kinds[i] = fst_remember(workspace, string_in(text, spans[i])).kind;
        return kinds;
    }
    u32 *slots = fst_reserve(&workspace->memory, &workspace->slots, count * sizeof *slots);
    if (!kinds || !slots) return NULL;
    look_up_cached(workspace, text, spans, count, kinds, slots);
    for (size_t i = 0; restarts != workspace->restarts && i < count; i++) slots[i] = NO_SLOT;
    return kinds;
}
