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
    workspace->refusals = 0;
    workspace->cache = memset(workspace->own_cache, 0, CACHE_BYTES);
}

/* A word whose own slot is taken gets another in the same line of the processor's cache. The first
 * line stays empty, so that the end of a sentence finds kind 0 there and needs no special case. */
u16 fst_remember(fst_workspace *workspace, fst_string word) {
    if (!workspace->cache) return word.length ? fst_word_number(workspace, word) : 0;
    if (word.length > INLINE_KEY_BYTES) return remember_long(workspace, word);
    Key *cache = workspace->cache, key = short_key((const u8 *)word.start, word.length);
    size_t own = (size_t)(cache_slot(cache, key) - cache);
    if (own < SLOTS_IN_LINE) return fst_word_number(workspace, word);
    for (size_t step = 0; step < SLOTS_IN_LINE; step++) {
        Key *slot = cache + (own ^ step), held = read_slot(slot);
        if (holds_key(&held, key)) return (u16)(held.high >> 48);
        if (held.high) continue;
        u16 kind = fst_word_number(workspace, word);
        key.high |= (u64)kind << 48;
        if (!workspace->memory.ran_out) fill_if_free(slot, key);
        return kind;
    }
    refuse(workspace);
    return fst_word_number(workspace, word);
}
