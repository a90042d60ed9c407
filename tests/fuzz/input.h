/* Reads a prior, sites and weights from arbitrary bytes. Most numbers are small multiples of a
 * common unit, so that degenerate positions are the rule, and some are a few ulps off them. */
#ifndef TESTS_FUZZ_INPUT_H
#define TESTS_FUZZ_INPUT_H

#include "oracle/oracle.h"

#include <otreg/otreg.h>
#include <stddef.h>

enum { INPUT_MAX_SITES = 24 };

typedef struct input {
    const uint8_t *bytes;
    size_t size;
    double unit, offset;
    bool strays; /* whether numbers may leave the grid of the unit */
    bool wild;   /* whether they may be any 64 bits, of which only a status can be expected */
    bool sparse; /* whether the prior is a mesh with so little mass in so large a box that
                    docs/guarantees.md promises less accuracy */
} input;

input input_open(const uint8_t *bytes, size_t size);

/* From 0 to count - 1; 0 once the bytes are used up. */
int input_choice(input *in, int count);

/* Makes the library's prior and, unless that is refused or the input is wild, the oracle's. */
otreg_status input_prior(input *in, otreg_prior **prior, oracle_prior **exact);
void input_points(input *in, int32_t n, double *points);
void input_weights(input *in, int32_t n, double *weights);

#endif
