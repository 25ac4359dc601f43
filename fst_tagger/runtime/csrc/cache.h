/* The kinds of recent words. The cache takes one load where the lexicon takes two, and spares the
 * guesser. A slot is written once, and its `high` half last, so threads can share a cache. */
#ifndef FST_CACHE_H
#define FST_CACHE_H

#include "workspace.h"

#define CLAIMED ((u64)NO_KEY << 40)

#if defined(__GCC_ATOMIC_LLONG_LOCK_FREE) && __GCC_ATOMIC_LLONG_LOCK_FREE == 2
enum { CACHE_IS_SHAREABLE = 1 };

static inline Key read_slot(const Key *slot) {
    Key held;
    held.high = __atomic_load_n(&slot->high, __ATOMIC_ACQUIRE);
    held.low = __atomic_load_n(&slot->low, __ATOMIC_RELAXED);
    return held;
}

static inline int fill_if_free(Key *slot, Key entry) {
    u64 empty = 0;
    if (!__atomic_compare_exchange_n(&slot->high, &empty, CLAIMED, 0, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) return 0;
    __atomic_store_n(&slot->low, entry.low, __ATOMIC_RELAXED);
    __atomic_store_n(&slot->high, entry.high, __ATOMIC_RELEASE);
    return 1;
}
#else
enum { CACHE_IS_SHAREABLE = 0 };

static inline Key read_slot(const Key *slot) { return *slot; }
static inline int fill_if_free(Key *slot, Key entry) { return *slot = entry, 1; }
#endif

static inline size_t own_slot(Key key) { return (size_t)((key.low + key.high * 129) * FIRST_MULTIPLIER >> (64 - CACHE_BITS)); }

/* Always sets *kind, which spares the caller a branch. */
static inline int is_cached(const Key *slot, Key key, Kind *kind) {
    Key held = read_slot(slot);
    *kind = (u16)(held.high >> 48);
    return holds_key(&held, key);
}

/* A word that is too long for one key has a chain of slots. The first holds its first bytes, and each of the
 * others the number of the one before it and some more bytes. Where a key has its length, they have these. */
enum { FIRST_LINK = 16, MIDDLE_LINK, LAST_LINK /* plus its count of bytes */ };
enum { LINK_BYTES = 10, LONGEST_CACHED = INLINE_KEY_BYTES + 4 * LINK_BYTES };

static inline Key first_link(fst_string word) {
    return (Key){load64(word.start), load64(word.start + INLINE_KEY_BYTES - 8) >> 24 | (u64)FIRST_LINK << 40};
}

/* The last link ends where the word does, so it may repeat some bytes. */
static inline Key next_link(fst_string word, size_t done, u32 before) {
    const size_t left = word.length - done, mark = left > LINK_BYTES ? MIDDLE_LINK : LAST_LINK + left;
    const char *bytes = word.start + (left > LINK_BYTES ? done : word.length - LINK_BYTES);
    return (Key){load64(bytes), load16(bytes + 8) | (u64)before << 16 | (u64)mark << 40};
}

/* Fetches the first two links of a long word, supposing that the first is in its own slot. */
static inline void fetch_links(const Key *cache, fst_string word) {
    const size_t first = own_slot(first_link(word));
    PREFETCH(cache + first);
    PREFETCH(cache + own_slot(next_link(word, INLINE_KEY_BYTES, (u32)first)));
}

/* Until the cache starts again, a slot's number stands for its word. A word that has none gets this. */
enum { NO_SLOT = 1 };
typedef struct { u32 slot; Kind kind; } Remembered;

/* What fst_word_number gives, by way of the cache. */
Remembered fst_remember(fst_workspace *workspace, fst_string word);

#endif
