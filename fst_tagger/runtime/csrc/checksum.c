/* A checksum reads every byte of a model, so it decides how soon tagging can start. */
#include "checksum.h"

#if !defined(FST_PORTABLE) && defined(__GNUC__) && defined(__x86_64__)
#define FST_CARRY_LESS
#include <cpuid.h>
#include <wmmintrin.h>
#elif !defined(FST_PORTABLE) && defined(__aarch64__) && defined(__ARM_FEATURE_CRC32)
#define FST_CRC_INSTRUCTION
#include <arm_acle.h>
#endif

static u32 crc_after_byte(u32 crc) {
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xEDB88320u & -(crc & 1));
    return crc;
}

#ifdef FST_CARRY_LESS
/* A CRC is the remainder of a division of polynomials. So 16 bytes may be taken out, multiplied by
 * the remainder of x^n, and added to the bytes that stand n bits later. That is a *fold*. */
__attribute__((target("pclmul"))) static inline __m128i fold_onto(__m128i bytes, __m128i by, __m128i later) {
    return _mm_clmulepi64_si128(bytes, by, 0x00) ^ _mm_clmulepi64_si128(bytes, by, 0x11) ^ later;
}

__attribute__((target("pclmul"))) static u32 crc_by_folding(const u8 *bytes, size_t size) {
    const __m128i by_64 = _mm_set_epi64x(0x1C6E41596, 0x154442BD4), by_16 = _mm_set_epi64x(0x0CCAA009E, 0x1751997D0);
    const __m128i *at = (const __m128i *)(const void *)bytes, *end = at + size / 16;
    __m128i sum = _mm_loadu_si128(at++) ^ _mm_cvtsi32_si128(-1);
    if (end - at >= 3) { /* four sums, since a product takes several cycles */
        __m128i second = _mm_loadu_si128(at), third = _mm_loadu_si128(at + 1), fourth = _mm_loadu_si128(at + 2);
        for (at += 3; end - at >= 4; at += 4) {
            sum = fold_onto(sum, by_64, _mm_loadu_si128(at));
            second = fold_onto(second, by_64, _mm_loadu_si128(at + 1));
            third = fold_onto(third, by_64, _mm_loadu_si128(at + 2));
            fourth = fold_onto(fourth, by_64, _mm_loadu_si128(at + 3));
        }
        sum = fold_onto(fold_onto(fold_onto(sum, by_16, second), by_16, third), by_16, fourth);
    }
    while (at < end) sum = fold_onto(sum, by_16, _mm_loadu_si128(at++));
    u8 last[16];
    u32 crc = 0;
    _mm_storeu_si128((__m128i *)(void *)last, sum);
    for (int i = 0; i < 16; i++) crc = crc_after_byte(crc ^ last[i]);
    return ~crc;
}
#endif

void fst_prepare_checker(Checker *checker) {
    checker->multiplies = 0;
#ifdef FST_CARRY_LESS
    unsigned version, brand, features, older_features;
    __cpuid(1, version, brand, features, older_features);
    if ((checker->multiplies = !!(features & bit_PCLMUL))) return;
#endif
    u32 (*after)[256] = checker->after;
    for (u32 byte = 0; byte < 256; byte++) after[0][byte] = crc_after_byte(byte);
    for (int k = 1; k < 8; k++)
        for (int byte = 0; byte < 256; byte++)
            after[k][byte] = after[k - 1][byte] >> 8 ^ after[0][after[k - 1][byte] & 0xFF];
}

u32 fst_checksum(const Checker *checker, const u8 *bytes, size_t size) {
#ifdef FST_CARRY_LESS
    if (checker->multiplies && size) return crc_by_folding(bytes, size);
#endif
    u32 crc = 0xFFFFFFFFu;
    for (; size; bytes += 8, size -= 8) {
#ifdef FST_CRC_INSTRUCTION
        (void)checker;
        crc = __crc32d(crc, load64(bytes));
#else
        const u32 (*after)[256] = checker->after;
        u64 both = load64(bytes);
        u32 low = (u32)both ^ crc, high = (u32)(both >> 32);
        crc = after[3][high & 0xFF] ^ after[2][high >> 8 & 0xFF] ^ after[1][high >> 16 & 0xFF] ^ after[0][high >> 24] ^
              after[7][low & 0xFF] ^ after[6][low >> 8 & 0xFF] ^ after[5][low >> 16 & 0xFF] ^ after[4][low >> 24];
#endif
    }
    return ~crc;
}
