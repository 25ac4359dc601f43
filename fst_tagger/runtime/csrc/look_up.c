/* Finds words in the lexicon. compiler/word_table.py builds the table. */
#include "internal.h"

enum { RUN = 256 };

#define BYTES(n) (((u64)1 << 8 * (n)) - 1)
const Key fst_key_masks[INLINE_KEY_BYTES + 2] = {
    {0, 0},           {BYTES(1), 0},    {BYTES(2), 0},    {BYTES(3), 0},    {BYTES(4), 0},
    {BYTES(5), 0},    {BYTES(6), 0},    {BYTES(7), 0},    {~(u64)0, 0},     {~(u64)0, BYTES(1)},
    {~(u64)0, BYTES(2)}, {~(u64)0, BYTES(3)}, {~(u64)0, BYTES(4)}, {~(u64)0, BYTES(5)}, {0, 0},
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

/* No loop waits for memory or for an unpredictable branch: one finds the slots and fetches them
 * ahead, and the next compares keys, and only notes the words that are not found. */
u16 *fst_look_up(fst_workspace *workspace, size_t count) {
    const WordTable words = workspace->model->words;
    const Span *spans = workspace->spans.at;
    const u8 *text = workspace->text.at;
    u16 *kinds = fst_reserve(workspace, &workspace->kinds, count * sizeof(u16));
    if (!kinds) return NULL;
    for (size_t first = 0; first < count; first += RUN) {
        size_t run = count - first < RUN ? count - first : RUN, misses = 0;
        Key keys[RUN];
        const Key *slots[RUN];
        u16 missed[RUN];
        for (size_t i = 0; i < run; i++) {
            Span span = spans[first + i];
            keys[i] = padded_key(text + span.start, span.length);
            slots[i] = slot_of(&words, hash_key(&words, keys[i]));
            PREFETCH(slots[i]);
        }
        for (size_t i = 0; i < run; i++) {
            u32 is_word = keys[i].high != 0;
            kinds[first + i] = (u16)(slots[i]->high >> 48) & -is_word;
            missed[misses] = (u16)i;
            misses += is_word & !holds_key(slots[i], keys[i]);
        }
        for (size_t j = 0; j < misses; j++) PREFETCH(cache_slot(workspace, hash_key(&words, keys[missed[j]])));
        for (size_t j = 0; j < misses; j++) {
            Span span = spans[first + missed[j]];
            fst_string word = {(const char *)text + span.start, span.length};
            kinds[first + missed[j]] = span.length > INLINE_KEY_BYTES ? fst_kind(workspace, word, word)
                                                                      : cached_kind(workspace, word, keys[missed[j]]);
        }
    }
    return kinds;
}
