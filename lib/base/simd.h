/* Vector instructions, chosen at run time.
 *
 * A kernel is plain C, in loops over a few independent lanes, and is compiled twice: as it stands,
 * and inlined into a function marked OTR_WIDE. Each lane does the same operations in the same
 * order either way, so both give the same bits. */
#ifndef OTR_BASE_SIMD_H
#define OTR_BASE_SIMD_H

#include <stdbool.h>

enum { OTR_LANES = 16 };

/* Unrolled, the loop would be hidden from the vectoriser. */
#define OTR_EACH_LANE(lane)                                                                        \
    _Pragma("GCC unroll 1") for (int(lane) = 0; (lane) < OTR_LANES; (lane)++)

#if defined(__x86_64__) && defined(__GNUC__)
#define OTR_WIDE __attribute__((target("avx2,bmi2"), flatten))

static inline bool otr_cpu_is_wide(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
}
#else
#define OTR_WIDE

static inline bool otr_cpu_is_wide(void)
{
    return false;
}
#endif

#endif
