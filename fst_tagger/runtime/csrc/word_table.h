/* A perfect hash table from words to 16 bits. compiler/word_table.py builds it. */
#ifndef FST_WORD_TABLE_H
#define FST_WORD_TABLE_H

#include "../../csrc/platform.h"

enum { INLINE_KEY_BYTES = 13, NO_KEY = 254, LONG_KEY = 255, NOT_FOUND = 0x10000 };

/* Up to 13 bytes and their count. In a slot, the top 16 bits are the value. */
typedef struct { u64 low, high; } Key;

typedef struct {
    u64 seed, buckets, size;
    const u16 *pilots;
    const Key *slots;
    U8s long_keys;
    U64s stored_seed, stored_slots; /* the sections, from which validate.c sets the fields above */
    U16s stored_pilots;
} WordTable;

/* By length: which bits of 16 bytes are the word's, and the length where a key has it. */
typedef struct { u64 low, high, unused, length; } KeyMask;
extern const KeyMask fst_key_masks[INLINE_KEY_BYTES + 2];

/* The key of a word that has 16 readable bytes from its start. A long one's matches no slot. */
static inline Key padded_key(const u8 *word, size_t length) {
    const KeyMask *mask = fst_key_masks + (length > INLINE_KEY_BYTES ? INLINE_KEY_BYTES + 1 : length);
    return (Key){load64(word) & mask->low, (load64(word + 8) & mask->high) | mask->length};
}

/* The same, in a third of the instructions where the compiler has vectors. */
static inline void store_padded_key(Key *key, const u8 *word, size_t length) {
#if defined(__GNUC__) && !defined(__TINYC__) && !defined(FST_PORTABLE)
    typedef u64 Pair __attribute__((vector_size(16), aligned(1), may_alias));
    const Pair *mask = (const Pair *)(fst_key_masks + (length > INLINE_KEY_BYTES ? INLINE_KEY_BYTES + 1 : length));
    *(Pair *)key = (*(const Pair *)word & mask[0]) | mask[1];
#else
    *key = padded_key(word, length);
#endif
}

/* Reads no byte outside the word. */
static inline Key short_key(const u8 *word, size_t length) {
    Key key = {0, (u64)length << 40};
    if (length >= 8) {
        key.low = load64(word);
        key.high |= load64(word + length - 8) >> 8 >> 8 * (15 - length);
    } else if (length >= 4) {
        key.low = load32(word) | (u64)load32(word + length - 4) << 8 * (length - 4);
    } else if (length) {
        key.low = word[0] | (u64)word[length / 2] << 8 * (length / 2) |
                  (u64)word[length - 1] << 8 * (length - 1);
    }
    return key;
}

static inline int holds_key(const Key *slot, Key key) {
    return !((slot->low ^ key.low) | (slot->high ^ key.high) << 16);
}

static inline u64 hash_key(const WordTable *table, Key key) {
    u64 mixed = (key.low ^ table->seed) * FIRST_MULTIPLIER;
    return (mixed ^ mixed >> 32 ^ key.high) * SECOND_MULTIPLIER;
}

static inline const u16 *pilot_of(const WordTable *table, u64 hash) {
    return table->pilots + ((hash >> 32) * table->buckets >> 32);
}

static inline const Key *slot_of(const WordTable *table, u64 hash) {
    return table->slots + (((hash ^ *pilot_of(table, hash)) * FIRST_MULTIPLIER >> 32) * table->size >> 32);
}

static inline u32 find_key(const WordTable *table, Key key) {
    const Key *slot = slot_of(table, hash_key(table, key));
    return holds_key(slot, key) ? (u32)(slot->high >> 48) : NOT_FOUND;
}

u32 fst_find(const WordTable *table, fst_string word);

#endif
