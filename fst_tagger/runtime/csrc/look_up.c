/* Finds words in the lexicon. compiler/word_table.py builds the table. */
#include "cache.h"

enum { RUN = 256 };

#define BYTES(n) (((u64)1 << 8 * (n)) - 1)
const Key fst_key_masks[INLINE_KEY_BYTES + 2] = {
    {0, 0},           {BYTES(1), 0},    {BYTES(2), 0},    {BYTES(3), 0},    {BYTES(4), 0},
    {BYTES(5), 0},    {BYTES(6), 0},    {BYTES(7), 0},    {~(u64)0, 0},     {~(u64)0, BYTES(1)},
    {~(u64)0, BYTES(2)}, {~(u64)0, BYTES(3)}, {~(u64)0, BYTES(4)}, {~(u64)0, BYTES(5)}, {0, 0},
};

static u64 hash_key(const WordTable *table, Key key) {
    u64 mixed = (key.low ^ table->seed) * FIRST_MULTIPLIER;
    return (mixed ^ mixed >> 32 ^ key.high) * SECOND_MULTIPLIER;
}

static const Key *slot_of(const WordTable *table, u64 hash) {
    u64 pilot = table->pilots[(hash >> 32) * table->buckets >> 32];
    return table->slots + (((hash ^ pilot) * FIRST_MULTIPLIER >> 32) * table->size >> 32);
}

u32 fst_find(const WordTable *table, fst_string word) {
    const u8 *bytes = (const u8 *)word.start;
    if (word.length <= INLINE_KEY_BYTES) {
        Key key = short_key(bytes, word.length);
        const Key *slot = slot_of(table, hash_key(table, key));
        return holds_key(slot, key) ? (u32)(slot->high >> 48) : NOT_FOUND;
    }
    Key key = {table->seed ^ word.length, (u64)LONG_KEY << 40};
    for (size_t at = 0; at < word.length; at += 8) {
        key.low ^= load64(bytes + (at + 8 < word.length ? at : word.length - 8));
        key.low *= FIRST_MULTIPLIER;
        key.low ^= key.low >> 32;
    }
    const Key *slot = slot_of(table, hash_key(table, key));
    if (slot->low != key.low || (u8)(slot->high >> 40) != LONG_KEY) return NOT_FOUND;
    const u8 *stored = table->long_keys.at + (u32)slot->high;
    u32 length = load32(stored);
    int same = length == word.length && !memcmp(stored + 4, bytes, length);
    return same ? (u32)(slot->high >> 48) : NOT_FOUND;
}

/* No loop waits for memory or for an unpredictable branch: one finds the slots and fetches them
 * ahead, and the next compares keys, and only notes the words that are not found. */
Kind *fst_look_up(fst_workspace *workspace, size_t count) {
    const Span *spans = workspace->spans.at;
    const u8 *text = workspace->text.at;
    const fst_model *m = workspace->model;
    Kind *kinds = fst_reserve(workspace, &workspace->kinds, count * sizeof(Kind));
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
