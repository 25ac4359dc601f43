/* Finds words in the lexicon. compiler/word_table.py builds the table. */
#include "internal.h"

#define BYTES(n) (((u64)1 << 8 * (n)) - 1)
const Key fst_key_masks[INLINE_KEY_BYTES + 1] = {
    {0, 0},           {BYTES(1), 0},    {BYTES(2), 0},    {BYTES(3), 0},    {BYTES(4), 0},
    {BYTES(5), 0},    {BYTES(6), 0},    {BYTES(7), 0},    {~(u64)0, 0},     {~(u64)0, BYTES(1)},
    {~(u64)0, BYTES(2)}, {~(u64)0, BYTES(3)}, {~(u64)0, BYTES(4)}, {~(u64)0, BYTES(5)},
};

/* Reads no byte outside the word. */
static Key short_key(const u8 *word, size_t length) {
    Key key = {0, (u64)length << 40};
    if (length >= 8) {
        key.low = load64(word);
        key.high |= load64(word + length - 8) >> 8 >> 8 * (15 - length);
    } else if (length >= 4) {
        u32 head, tail;
        memcpy(&head, word, 4);
        memcpy(&tail, word + length - 4, 4);
        key.low = head | (u64)tail << 8 * (length - 4);
    } else if (length) {
        key.low = word[0] | (u64)word[length / 2] << 8 * (length / 2) |
                  (u64)word[length - 1] << 8 * (length - 1);
    }
    return key;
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
    u32 length;
    memcpy(&length, stored, 4);
    int same = length == word.length && !memcmp(stored + 4, bytes, length);
    return same ? (u32)(slot->high >> 48) : NOT_FOUND;
}

/* The common case has no branch: a word that is not found is only noted, for a second loop. */
u16 *fst_look_up(fst_workspace *workspace, size_t count) {
    const WordTable words = workspace->model->words;
    const Span *spans = workspace->spans.at;
    const u8 *text = workspace->text.at;
    u16 *kinds = fst_reserve(workspace, &workspace->kinds, count * sizeof(u16));
    u32 *missed = fst_reserve(workspace, &workspace->missed, count * sizeof(u32));
    size_t misses = 0;
    if (!kinds || !missed) return NULL;
    for (size_t i = 0; i < count; i++) {
        u32 length = spans[i].length, is_long = length > INLINE_KEY_BYTES;
        Key key = padded_key(text + spans[i].start, is_long ? INLINE_KEY_BYTES : length);
        const Key *slot = slot_of(&words, hash_key(&words, key));
        kinds[i] = (u16)(slot->high >> 48) & -(length != 0);
        missed[misses] = (u32)i;
        misses += (length != 0) & (is_long | !holds_key(slot, key));
    }
    for (size_t j = 0; j < misses; j++) {
        Span ahead = spans[missed[j + 8 < misses ? j + 8 : j]], span = spans[missed[j]];
        if (ahead.length <= INLINE_KEY_BYTES)
            PREFETCH(cache_slot(workspace, hash_key(&words, padded_key(text + ahead.start, ahead.length))));
        fst_string word = {(const char *)text + span.start, span.length};
        kinds[missed[j]] = span.length > INLINE_KEY_BYTES
                               ? fst_kind(workspace, word, word)
                               : cached_kind(workspace, word, padded_key(text + span.start, span.length));
    }
    return kinds;
}
