/* Seeded random numbers, the same on every machine. Any state is a good seed. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <stdint.h>

/* In [low, high). */
double random_real(uint64_t *state, double low, double high);
/* In [low, high], both ends included. */
int32_t random_integer(uint64_t *state, int32_t low, int32_t high);

#endif
