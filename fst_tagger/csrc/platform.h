/* The basic types, and what differs between compilers. */
#ifndef FST_PLATFORM_H
#define FST_PLATFORM_H

#include <stdint.h>
#include <string.h>

#include "fst_tagger.h"

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

typedef struct { const u8 *at; size_t size; } U8s;
typedef struct { const u16 *at; size_t size; } U16s;
typedef struct { const u32 *at; size_t size; } U32s;
typedef struct { const u64 *at; size_t size; } U64s;

/* A token in a text. An empty one ends a sentence. */
typedef struct { u32 start, length; } Span;

/* A *padded* text is followed by a line end and PADDING spaces, so a wide load may start anywhere in it. */
enum { PADDING = 128, MAX_BYTES = 1 << 30, MAX_TEXT_BYTES = MAX_BYTES + MAX_BYTES / 2 };

#define FIRST_MULTIPLIER 0x9E3779B97F4A7C15u
#define SECOND_MULTIPLIER 0xBF58476D1CE4E5B9u

static inline u64 load64(const void *bytes) {
    u64 word;
    memcpy(&word, bytes, 8);
    return word;
}

static inline u32 load32(const void *bytes) {
    u32 word;
    memcpy(&word, bytes, 4);
    return word;
}

static inline size_t load16(const void *bytes) {
    u16 word;
    memcpy(&word, bytes, 2);
    return word;
}

/* Masks are made by negating unsigned numbers. C defines that, but MSVC's /sdl calls it an error. */
#ifdef _MSC_VER
#pragma warning(disable : 4146)
#endif

#if (defined(__clang__) || __GNUC__ >= 8) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define UNROLLED
#endif

#if defined(__GNUC__)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline)) /* so that a hot loop has all the registers */
#define UNLIKELY(x) __builtin_expect(!!(x), 0)
#define PREFETCH(address) __builtin_prefetch(address)
static inline unsigned lowest_bit(u64 x) { return (unsigned)__builtin_ctzll(x); }
#else
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#define UNLIKELY(x) (x)
#define PREFETCH(address) ((void)(address)) /* callers assign within the argument */

/* Counts the bits below the lowest: in pairs, in fours, in bytes, and then all together. */
static inline unsigned lowest_bit(u64 x) {
    x = ~x & (x - 1);
    x -= x >> 1 & 0x5555555555555555u;
    x = (x & 0x3333333333333333u) + (x >> 2 & 0x3333333333333333u);
    return (unsigned)(((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0Fu) * 0x0101010101010101u >> 56);
}
#endif

#endif
