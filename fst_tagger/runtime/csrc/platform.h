/* What differs between compilers. */
#ifndef FST_PLATFORM_H
#define FST_PLATFORM_H

#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#if defined(__GNUC__)
#define UNLIKELY(x) __builtin_expect(!!(x), 0)
#define PREFETCH(address) __builtin_prefetch(address)
static inline unsigned lowest_bit(u64 x) { return (unsigned)__builtin_ctzll(x); }
#else
#define UNLIKELY(x) (x)
#define PREFETCH(address) ((void)(address)) /* callers assign within the argument */
static inline unsigned lowest_bit(u64 x) {
    unsigned bit = 0;
    while (!(x >> bit & 1)) bit++;
    return bit;
}
#endif

#endif
