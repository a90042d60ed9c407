#include "exact/multilimb.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 double_limb;
#else
typedef uint64_t double_limb;
#endif

/* |value| is the result times 2^*exponent. */
static uint64_t integer_part(double value, int *exponent)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int biased = (int)(bits >> 52 & 0x7ff);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    *exponent = biased ? biased - 1075 : -1074;
    return biased ? fraction | UINT64_C(1) << 52 : fraction;
}

double otr_lowest_bit(double value)
{
    if (value == 0) {
        return INFINITY;
    }
    int exponent;
    uint64_t integer = integer_part(value, &exponent);
    int64_t odd = (int64_t)(integer >> __builtin_ctzll(integer));
    return fabs(value) / (double)odd;
}

/* Drops zero limbs at both ends. */
static void trim(otr_exact *a, int n_limbs)
{
    while (n_limbs > 0 && a->limb[n_limbs - 1] == 0) {
        n_limbs--;
    }
    int zeros = 0;
    while (zeros < n_limbs && a->limb[zeros] == 0) {
        zeros++;
    }
    if (zeros > 0) {
        for (int k = zeros; k < n_limbs; k++) {
            a->limb[k - zeros] = a->limb[k];
        }
    }
    a->shift += zeros;
    a->n_limbs = n_limbs - zeros;
    a->sign = n_limbs > 0 ? a->sign : 0;
}

void otr_exact_set(otr_exact *result, double value)
{
    enum { BIAS = 1088 }; /* whole limbs, and enough to make every exponent positive */
    int exponent;
    uint64_t integer = integer_part(value, &exponent);
    int offset = (exponent + BIAS) % OTR_LIMB_BITS;
    result->sign = value < 0 ? -1 : 1;
    result->shift = (exponent - offset) / OTR_LIMB_BITS;
    result->limb[0] = (otr_limb)(integer << offset);
    int n_limbs = 1;
    for (double_limb rest = (double_limb)integer >> (OTR_LIMB_BITS - offset); rest != 0;
         rest >>= OTR_LIMB_BITS) {
        result->limb[n_limbs++] = (otr_limb)rest;
    }
    trim(result, n_limbs);
}

static otr_limb limb_at(const otr_exact *a, int place)
{
    unsigned k = (unsigned)(place - a->shift);
    return k < (unsigned)a->n_limbs ? a->limb[k] : 0;
}

static void copy(otr_exact *result, const otr_exact *a, int sign)
{
    result->sign = sign;
    result->shift = a->shift;
    result->n_limbs = a->n_limbs;
    for (int k = 0; k < a->n_limbs; k++) {
        result->limb[k] = a->limb[k];
    }
}

static bool is_smaller(const otr_exact *a, const otr_exact *b, int low, int high)
{
    int place = high - 1;
    while (place > low && limb_at(a, place) == limb_at(b, place)) {
        place--;
    }
    return limb_at(a, place) < limb_at(b, place);
}

/* a + b_sign |b| */
static void add_signed(otr_exact *result, const otr_exact *a, int b_sign, const otr_exact *b)
{
    if (a->sign == 0 || b_sign == 0) {
        copy(result, b_sign ? b : a, a->sign + b_sign);
        return;
    }
    int low = a->shift < b->shift ? a->shift : b->shift;
    int a_high = a->shift + a->n_limbs, b_high = b->shift + b->n_limbs;
    int high = a_high > b_high ? a_high : b_high;
    bool opposed = a->sign != b_sign;
    bool swap = opposed && is_smaller(a, b, low, high);
    const otr_exact *first = swap ? b : a, *second = swap ? a : b;

    /* To subtract, add the complement and 1, and drop the last carry. */
    otr_limb flip = opposed ? ~(otr_limb)0 : 0;
    double_limb carry = opposed;
    for (int place = low; place < high; place++) {
        carry += (double_limb)limb_at(first, place) + (limb_at(second, place) ^ flip);
        result->limb[place - low] = (otr_limb)carry;
        carry >>= OTR_LIMB_BITS;
    }
    result->limb[high - low] = opposed ? 0 : (otr_limb)carry;
    result->sign = swap ? b_sign : a->sign;
    result->shift = low;
    trim(result, high - low + 1);
}

void otr_exact_add(otr_exact *result, const otr_exact *a, const otr_exact *b)
{
    add_signed(result, a, b->sign, b);
}

void otr_exact_subtract(otr_exact *result, const otr_exact *a, const otr_exact *b)
{
    add_signed(result, a, -b->sign, b);
}

void otr_exact_set_difference(otr_exact *result, double a, double b)
{
    /* If a - b was rounded, taking it from the larger operand is exact and shows that. */
    double difference = a - b;
    if (a - difference == b && difference + b == a) {
        otr_exact_set(result, difference);
        return;
    }
    otr_exact first, second;
    otr_exact_set(&first, a);
    otr_exact_set(&second, b);
    otr_exact_subtract(result, &first, &second);
}

void otr_exact_multiply(otr_exact *result, const otr_exact *a, const otr_exact *b)
{
    result->sign = a->sign * b->sign;
    result->shift = a->shift + b->shift;
    if (a->n_limbs <= 0 || b->n_limbs <= 0) {
        result->n_limbs = 0;
        return;
    }
    for (int i = 0; i < a->n_limbs; i++) {
        double_limb carry = 0;
        for (int j = 0; j < b->n_limbs; j++) {
            carry += (double_limb)a->limb[i] * b->limb[j] + (i > 0 ? result->limb[i + j] : 0);
            result->limb[i + j] = (otr_limb)carry;
            carry >>= OTR_LIMB_BITS;
        }
        result->limb[i + b->n_limbs] = (otr_limb)carry;
    }
    trim(result, a->n_limbs + b->n_limbs);
}

void otr_exact_two_products(otr_exact *result, const otr_exact *a, const otr_exact *b, int sign,
                            const otr_exact *c, const otr_exact *d)
{
    otr_exact first, second;
    otr_exact_multiply(&first, a, b);
    otr_exact_multiply(&second, c, d);
    add_signed(result, &first, sign * second.sign, &second);
}

double otr_exact_split(const otr_exact *a, int *exponent)
{
    *exponent = 0;
    if (a->sign == 0) {
        return 0;
    }
    /* The leading 64 bits, so that the result does not depend on the width of a limb. */
    int place = a->shift + a->n_limbs - 1;
    uint64_t leading = limb_at(a, place);
    *exponent = place * OTR_LIMB_BITS;
    for (int room = __builtin_clzll(leading); room > 0 && room < 64;) {
        int taken = room < OTR_LIMB_BITS ? room : OTR_LIMB_BITS;
        leading = leading << taken | limb_at(a, --place) >> (OTR_LIMB_BITS - taken);
        *exponent -= taken;
        room -= taken;
    }
    return a->sign * (double)leading;
}

double otr_exact_round(const otr_exact *a)
{
    int exponent;
    double leading = otr_exact_split(a, &exponent);
    return ldexp(leading, exponent);
}

double otr_exact_quotient(const otr_exact *a, const otr_exact *b)
{
    int above, below;
    double ratio = otr_exact_split(a, &above) / otr_exact_split(b, &below);
    return ldexp(ratio, above - below);
}
