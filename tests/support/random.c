#include "random.h"

/* A Weyl sequence through the SplitMix64 finaliser. */
static uint64_t random_bits(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

double random_real(uint64_t *state, double low, double high)
{
    return low + (high - low) * ((double)(random_bits(state) >> 11) * 0x1p-53);
}

int32_t random_integer(uint64_t *state, int32_t low, int32_t high)
{
    return low + (int32_t)(random_bits(state) % (uint64_t)(high - low + 1));
}
