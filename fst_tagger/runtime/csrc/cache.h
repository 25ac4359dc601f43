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

/* Until the cache starts again, a slot's number stands for its word. A word that has none gets this. */
enum { NO_SLOT = 1 };
typedef struct { u32 slot; Kind kind; } Remembered;

/* What fst_word_number gives, by way of the cache. */
Remembered fst_remember(fst_workspace *workspace, fst_string word);

#endif
