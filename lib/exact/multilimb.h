/* Multi-limb floating-point numbers: sums and products of doubles without rounding. Unlike
 * Shewchuk's expansions, they neither underflow nor overflow. */
#ifndef OTR_EXACT_MULTILIMB_H
#define OTR_EXACT_MULTILIMB_H

#include <stdint.h>

#ifdef __SIZEOF_INT128__
typedef uint64_t otr_limb;
#else
typedef uint32_t otr_limb;
#endif

enum {
    OTR_LIMB_BITS = 8 * sizeof(otr_limb),
    /* For polynomials of degree 8, such as the square of a vertex's numerator in space: none ends
     * lower than 2^-8592, and within base/limits.h none exceeds 2^3100. */
    OTR_LIMBS = 12288 / OTR_LIMB_BITS
};

/* sign * sum of limb[k] * 2^(OTR_LIMB_BITS * (shift + k)); the first and last limbs are not 0. */
typedef struct otr_exact {
    int sign, shift, n_limbs;
    otr_limb limb[OTR_LIMBS];
} otr_exact;

/* No result may be one of its own operands. */
void otr_exact_set(otr_exact *result, double value);
void otr_exact_set_difference(otr_exact *result, double a, double b);
void otr_exact_add(otr_exact *result, const otr_exact *a, const otr_exact *b);
void otr_exact_subtract(otr_exact *result, const otr_exact *a, const otr_exact *b);
void otr_exact_multiply(otr_exact *result, const otr_exact *a, const otr_exact *b);
/* a b + sign c d, for a sign of 1 or -1. */
void otr_exact_two_products(otr_exact *result, const otr_exact *a, const otr_exact *b, int sign,
                            const otr_exact *c, const otr_exact *d);

/* To two ulps: the number is the result times 2^*exponent. */
double otr_exact_split(const otr_exact *a, int *exponent);
double otr_exact_round(const otr_exact *a);
/* To five ulps, where the quotient is in range; b is not 0. */
double otr_exact_quotient(const otr_exact *a, const otr_exact *b);

/* The largest power of two that divides a finite value; infinity for 0. */
double otr_lowest_bit(double value);

#endif
