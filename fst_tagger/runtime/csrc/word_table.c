#include "word_table.h"

#define BYTES(n) (((u64)1 << 8 * (n)) - 1)
const Key fst_key_masks[INLINE_KEY_BYTES + 2] = {
    {0, 0},           {BYTES(1), 0},    {BYTES(2), 0},    {BYTES(3), 0},    {BYTES(4), 0},
    {BYTES(5), 0},    {BYTES(6), 0},    {BYTES(7), 0},    {~(u64)0, 0},     {~(u64)0, BYTES(1)},
    {~(u64)0, BYTES(2)}, {~(u64)0, BYTES(3)}, {~(u64)0, BYTES(4)}, {~(u64)0, BYTES(5)}, {0, 0},
};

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
