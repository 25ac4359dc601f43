/* Fills the cache that cache.h describes. */
#include "cache.h"

#include "guess.h"

enum { SLOTS_IN_LINE = 4, MOST_REFUSALS = 1 << 19 };

static u16 remember_long(fst_workspace *workspace, fst_string word) {
    if (word.length > sizeof workspace->long_words->text) return fst_word_number(workspace, word);
    u64 ends = load64(word.start) * SECOND_MULTIPLIER + load64(word.start + word.length - 8);
    LongWord *slot = workspace->long_words + (ends * FIRST_MULTIPLIER >> (64 - LONG_CACHE_BITS));
    if (slot->length == word.length && !memcmp(slot->text, word.start, word.length)) return slot->kind;
    slot->kind = fst_word_number(workspace, word);
    slot->length = workspace->memory.ran_out ? 0 : (u8)word.length;
    memcpy(slot->text, word.start, word.length);
    return slot->kind;
}

/* When the text has moved on, the cache is full of the wrong words. Other threads may be reading a
 * shared one, so the workspace starts again in its own. */
static void refuse(fst_workspace *workspace) {
    if (++workspace->refusals < MOST_REFUSALS) return;
    workspace->refusals = 0, workspace->restarts++;
    workspace->cache = memset(workspace->own_cache, 0, CACHE_BYTES);
}

/* A word whose own slot is taken gets another in the same line of the processor's cache. The first
 * line stays empty, so that the end of a sentence finds kind 0 there and needs no special case. */
Remembered fst_remember(fst_workspace *workspace, fst_string word) {
    if (!workspace->cache) return (Remembered){NO_SLOT, word.length ? fst_word_number(workspace, word) : 0u};
    if (word.length > INLINE_KEY_BYTES) return (Remembered){NO_SLOT, remember_long(workspace, word)};
    Key key = short_key((const u8 *)word.start, word.length);
    const u32 own = (u32)own_slot(key);
    for (u32 step = 0; own >= SLOTS_IN_LINE && step < SLOTS_IN_LINE; step++) {
        Key *slot = workspace->cache + (own ^ step), held = read_slot(slot);
        if (holds_key(&held, key)) return (Remembered){own ^ step, (u16)(held.high >> 48)};
        if (held.high) continue;
        u16 kind = fst_word_number(workspace, word);
        key.high |= (u64)kind << 48;
        return (Remembered){!workspace->memory.ran_out && fill_if_free(slot, key) ? own ^ step : (u32)NO_SLOT, kind};
    }
    if (own >= SLOTS_IN_LINE) refuse(workspace);
    return (Remembered){NO_SLOT, fst_word_number(workspace, word)};
}
