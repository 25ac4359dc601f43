/* Growing arrays and hash tables for the kernels.
 *
 * All memory belongs to a Pool. A kernel that runs out of memory or of budget jumps to the pool's
 * exit, so no call needs checking and nothing leaks. */
#ifndef CONTAINERS_H
#define CONTAINERS_H

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint32_t u32;
typedef uint64_t u64;

#define NONE UINT32_MAX
enum { OUT_OF_MEMORY = 1, OVER_BUDGET, POOL_BLOCKS = 96 };

typedef struct {
    jmp_buf exit;
    void *blocks[POOL_BLOCKS];
    int count;
} Pool;

/* Resizes a block of the pool, or makes one from NULL. */
static inline void *pool_resize(Pool *pool, void *block, size_t bytes) {
    int i = 0;
    while (i < pool->count && pool->blocks[i] != block) i++;
    void *moved = i < POOL_BLOCKS ? realloc(block, bytes ? bytes : 1) : NULL;
    if (!moved) longjmp(pool->exit, OUT_OF_MEMORY);
    pool->count += i == pool->count;
    return pool->blocks[i] = moved;
}

static inline void *pool_filled(Pool *pool, size_t bytes, int byte) {
    return memset(pool_resize(pool, NULL, bytes), byte, bytes);
}

static inline void pool_drop(Pool *pool, void *block) {
    int i = 0;
    while (pool->blocks[i] != block) i++;
    free(block);
    pool->blocks[i] = pool->blocks[--pool->count];
}

static inline void pool_free(Pool *pool) {
    while (pool->count) free(pool->blocks[--pool->count]);
}

typedef struct {
    u32 *at;
    size_t size, capacity;
} Vector;

/* Returns room for `count` more words, which is valid until the vector next grows. */
static inline u32 *vector_extend(Pool *pool, Vector *vector, size_t count) {
    if (vector->size + count > vector->capacity) {
        if (vector->size + count >= NONE) longjmp(pool->exit, OVER_BUDGET);
        vector->capacity = 2 * (vector->size + count) + 256;
        vector->at = pool_resize(pool, vector->at, vector->capacity * sizeof(u32));
    }
    vector->size += count;
    return vector->at + vector->size - count;
}

static inline void vector_push(Pool *pool, Vector *vector, u32 value) {
    *vector_extend(pool, vector, 1) = value;
}

static inline u64 mix(u64 x) {
    x = (x ^ x >> 32) * 0x9E3779B97F4A7C15u;
    x = (x ^ x >> 29) * 0xBF58476D1CE4E5B9u;
    return x ^ x >> 32;
}

/* Maps pairs of words to words. A value of NONE marks a free entry. */
typedef struct {
    u32 first, second, value;
} MapEntry;

typedef struct {
    MapEntry *entries;
    size_t size, capacity;
} Map;

static inline MapEntry *map_probe(const Map *map, u32 first, u32 second) {
    size_t i = mix((u64)first << 32 | second);
    for (;; i++) {
        MapEntry *entry = map->entries + (i & (map->capacity - 1));
        if (entry->value == NONE || (entry->first == first && entry->second == second)) return entry;
    }
}

static inline void map_reserve(Pool *pool, Map *map, size_t size) {
    Map old = *map;
    for (map->capacity = 256; map->capacity < 2 * size;) map->capacity *= 2;
    map->entries = pool_filled(pool, map->capacity * sizeof(MapEntry), 0xFF);
    for (MapEntry *entry = old.entries; old.capacity--; entry++)
        if (entry->value != NONE) *map_probe(map, entry->first, entry->second) = *entry;
    if (old.entries) pool_drop(pool, old.entries);
}

/* The place of a pair's value. If it holds NONE, fill it before using this map again. */
static inline u32 *map_at(Pool *pool, Map *map, u32 first, u32 second) {
    if (2 * map->size >= map->capacity) map_reserve(pool, map, 2 * map->size);
    MapEntry *entry = map_probe(map, first, second);
    map->size += entry->value == NONE;
    entry->first = first;
    entry->second = second;
    return &entry->value;
}

/* A map whose first key is a small number. Most of those meet one or two second keys, which are
 * then found without hashing. */
typedef struct {
    u32 (*near)[4];
    Map far;
} Memo;

static inline Memo memo_new(Pool *pool, size_t items) {
    Memo memo = {pool_filled(pool, items * sizeof(u32[4]), 0xFF), {0}};
    return memo;
}

static inline u32 *memo_at(Pool *pool, Memo *memo, u32 item, u32 key) {
    u32 *near = memo->near[item];
    if (near[0] == key) return near + 1;
    if (near[2] == key) return near + 3;
    if (near[2] != NONE) return map_at(pool, &memo->far, item, key);
    near += near[0] == NONE ? 0 : 2;
    near[0] = key;
    return near + 1;
}

/* Numbers distinct sequences of words from 0, in order of arrival. */
typedef struct {
    Vector starts, words;
    Map numbers;
} Interner;

static inline u32 interned_count(const Interner *set) {
    return set->starts.size ? (u32)set->starts.size - 1 : 0;
}

static inline const u32 *interned(const Interner *set, u32 number, u32 *length) {
    *length = set->starts.at[number + 1] - set->starts.at[number];
    return set->words.at + set->starts.at[number];
}

/* `words` must not point into the interner. */
static inline u32 intern(Pool *pool, Interner *set, const u32 *words, u32 length) {
    u64 hash = length;
    for (u32 i = 0; i < length; i++) hash = (hash << 7 | hash >> 57) + words[i] * 0x9E3779B97F4A7C15u;
    if (!set->starts.size) vector_push(pool, &set->starts, 0);
    for (;; hash++) {
        u32 *number = map_at(pool, &set->numbers, (u32)(hash >> 32), (u32)hash), found_length;
        if (*number == NONE) {
            *number = interned_count(set);
            memcpy(vector_extend(pool, &set->words, length), words, length * sizeof(u32));
            vector_push(pool, &set->starts, (u32)set->words.size);
            return *number;
        }
        const u32 *found = interned(set, *number, &found_length);
        if (found_length == length && !memcmp(found, words, length * sizeof(u32))) return *number;
    }
}

#endif
