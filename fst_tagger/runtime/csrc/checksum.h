/* CRC-32 as in zlib, by the fastest means that the processor has. */
#ifndef FST_CHECKSUM_H
#define FST_CHECKSUM_H

#include <stddef.h>

#include "../../csrc/platform.h"

typedef struct {
    int multiplies;    /* whether the processor has carry-less products */
    u32 after[8][256]; /* otherwise the effect of a byte, 0 to 7 bytes later */
} Checker;

void fst_prepare_checker(Checker *checker);
/* The size is a multiple of 16. */
u32 fst_checksum(const Checker *checker, const u8 *bytes, size_t size);

#endif
