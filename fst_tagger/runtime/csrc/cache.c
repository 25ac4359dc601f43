/* Fills the cache that cache.h describes. */
#include "cache.h"

#include "guess.h"

enum { SLOTS_IN_LINE = 4, MOST_REFUSALS = 1 << 19 };

/* When the text has moved on, the cache is full of the wrong words. Other threads may be reading a
 * shared one, so the workspace starts again in its own. */
static void refuse(fst_workspace *workspace) {
    if (++workspace->refusals < MOST_REFUSALS) return;
    workspace->refusals = 0, workspace->restarts++;
    workspace->cache = memset(workspace->own_cache, 0, CACHE_BYTES);
}

/* A key whose own slot is taken gets another in the same line of the processor's cache. The first line stays
 * empty, so that the end of a sentence finds kind 0 there and needs no special case. Only a whole `word` has a kind. */
static ALWAYS_INLINE Remembered slot_for(fst_workspace *workspace, Key key, const fst_string *word) {
    const u32 own = (u32)own_slot(key);
    for (u32 step = 0; own >= SLOTS_IN_LINE && step < SLOTS_IN_LINE; step++) {
        Key *slot = workspace->cache + (own ^ step), held = read_slot(slot);
        if (holds_key(&held, key)) return (Remembered){own ^ step, (u16)(held.high >> 48)};
        if (held.high) continue;
        u16 kind = word ? fst_word_number(workspace, *word) : 0;
        key.high |= (u64)kind << 48;
        return (Remembered){!workspace->memory.ran_out && fill_if_free(slot, key) ? own ^ step : (u32)NO_SLOT, kind};
    }
    if (own >= SLOTS_IN_LINE) refuse(workspace);
    return (Remembered){NO_SLOT, word ? fst_word_number(workspace, *word) : 0u};
}

static NEVER_INLINE Remembered remember_long(fst_workspace *workspace, fst_string word) {
    Key key = first_link(word);
    for (size_t done = INLINE_KEY_BYTES; word.length <= LONGEST_CACHED; done += LINK_BYTES) {
        const u32 before = slot_for(workspace, key, NULL).slot;
        if (before == NO_SLOT) break;
        key = next_link(word, done, before);
        if (word.length - done <= LINK_BYTES) return slot_for(workspace, key, &word);
    }
    return (Remembered){NO_SLOT, fst_word_number(workspace, word)};
}

Remembered fst_remember(fst_workspace *workspace, fst_string word) {
    if (!workspace->cache) return (Remembered){NO_SLOT, word.length ? fst_word_number(workspace, word) : 0u};
    if (word.length > INLINE_KEY_BYTES) return remember_long(workspace, word);
    return slot_for(workspace, short_key((const u8 *)word.start, word.length), &word);
}
