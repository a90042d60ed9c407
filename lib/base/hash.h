/* Bits that look random but depend on the input alone, for hashes, pivots and priorities. */
#ifndef OTR_BASE_HASH_H
#define OTR_BASE_HASH_H

#include <stdint.h>

/* One to one, and 0 stays 0. The factor is 2^64 over the golden ratio. */
static inline uint64_t otr_hash(uint64_t bits)
{
    for (int round = 0; round < 2; round++) {
        bits = (bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return bits ^ bits >> 32;
}

#endif
