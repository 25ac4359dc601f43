/* One bit for each of 64 bytes: with SSE2, NEON or WebAssembly's SIMD, or in plain C under FST_PORTABLE. */
#ifndef FST_VECTOR_H
#define FST_VECTOR_H

#include "platform.h"

/* Each version of bytes_between sets bit i if low <= (bytes[i] | ignored) <= high, where high is
 * below 128. */
#if !defined(FST_PORTABLE) && (defined(__SSE2__) || (defined(_M_X64) && !defined(_M_ARM64EC)))
#include <emmintrin.h>

static ALWAYS_INLINE u64 bytes_between(const u8 *bytes, u8 ignored, u8 low, u8 high) {
    u64 mask = 0;
    for (int i = 0; i < 4; i++) {
        __m128i x = _mm_loadu_si128((const __m128i *)(bytes + 16 * i));
        if (ignored) x = _mm_or_si128(x, _mm_set1_epi8((char)ignored));
        if (low == high) x = _mm_cmpeq_epi8(x, _mm_set1_epi8((char)low));
        else if (low || high < 127) /* moved so that the range starts at -128, it takes one signed comparison */
            x = _mm_cmplt_epi8(_mm_add_epi8(x, _mm_set1_epi8((char)(128 - low))), _mm_set1_epi8((char)(high - low - 127)));
        mask |= (u64)(u32)_mm_movemask_epi8(x) << 16 * i;
    }
    return low || high < 127 ? mask : ~mask;
}

#elif !defined(FST_PORTABLE) && defined(__wasm_simd128__)
#include <wasm_simd128.h>

static inline u64 bytes_between(const u8 *bytes, u8 ignored, u8 low, u8 high) {
    u64 mask = 0;
    for (int i = 0; i < 4; i++) {
        v128_t x = wasm_v128_or(wasm_v128_load(bytes + 16 * i), wasm_u8x16_splat(ignored));
        x = wasm_u8x16_le(wasm_i8x16_sub(x, wasm_u8x16_splat(low)), wasm_u8x16_splat((u8)(high - low)));
        mask |= (u64)wasm_i8x16_bitmask(x) << 16 * i;
    }
    return mask;
}

#elif !defined(FST_PORTABLE) && defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>

static inline u64 bytes_between(const u8 *bytes, u8 ignored, u8 low, u8 high) {
    const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201u));
    uint8x16_t bits[4];
    for (int i = 0; i < 4; i++) {
        uint8x16_t x = vsubq_u8(vorrq_u8(vld1q_u8(bytes + 16 * i), vdupq_n_u8(ignored)), vdupq_n_u8(low));
        bits[i] = vandq_u8(vcleq_u8(x, vdupq_n_u8((u8)(high - low))), weights);
    }
    uint8x16_t sums = vpaddq_u8(vpaddq_u8(bits[0], bits[1]), vpaddq_u8(bits[2], bits[3]));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}

#else

static inline u64 bytes_between(const u8 *bytes, u8 ignored, u8 low, u8 high) {
    const u64 ones = 0x0101010101010101u, tops = ones << 7;
    u64 mask = 0;
    for (int i = 0; i < 8; i++) {
        u64 x = load64(bytes + 8 * i) | ones * ignored, seven = x & ~tops;
        u64 inside = (seven + ones * (128u - low)) & ~(seven + ones * (127u - high)) & ~x & tops;
        mask |= ((inside >> 7) * 0x0102040810204080u >> 56) << 8 * i;
    }
    return mask;
}

#endif

static inline u64 white_space(const u8 *bytes) {
    return bytes_between(bytes, 0, ' ', ' ') | bytes_between(bytes, 0, '\t', '\r');
}

static inline int is_white(u8 byte) { return byte == ' ' || (u32)byte - '\t' < 5; }

#endif
