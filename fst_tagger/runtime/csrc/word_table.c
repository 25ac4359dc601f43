#include "word_table.h"

#define BYTES(n) (((u64)1 << 8 * (n)) - 1)
#define SHORT_MASK(n) {BYTES(n), 0, 0, (u64)(n) << 40}
#define LONG_MASK(n) {~(u64)0, BYTES((n) - 8), 0, (u64)(n) << 40}
const KeyMask fst_key_masks[INLINE_KEY_BYTES + 2] = {
    SHORT_MASK(0), SHORT_MASK(1), SHORT_MASK(2), SHORT_MASK(3), SHORT_MASK(4),
    SHORT_MASK(5), SHORT_MASK(6), SHORT_MASK(7), LONG_MASK(8),  LONG_MASK(9),
    LONG_MASK(10), LONG_MASK(11), LONG_MASK(12), LONG_MASK(13), {0, 0, 0, (u64)14 << 40},
};

u32 fst_find(const WordTable *table, fst_string word) {
    const u8 *bytes = (const u8 *)word.start;
    if (word.length <= INLINE_KEY_BYTES) return find_key(table, short_key(bytes, word.length));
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
