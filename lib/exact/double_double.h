/* Double-double arithmetic (Dekker, Numer. Math. 18, 1971).
 *
 * With u the roundoff, a sum errs by at most 4 u^2 of its operands' magnitudes and a product by
 * 9 u^2 of its own. An overflow gives a NaN. Products and sums must not be fused. */
#ifndef OTR_EXACT_DOUBLE_DOUBLE_H
#define OTR_EXACT_DOUBLE_DOUBLE_H

/* Stands for high + low, where `low` is within a roundoff of `high`. */
typedef struct otr_dd {
    double high, low;
} otr_dd;

/* Knuth's TwoSum, which is exact. */
static inline otr_dd otr_two_sum(double a, double b)
{
    double sum = a + b, from_b = sum - a;
    return (otr_dd){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* The leading 26 bits, by Veltkamp's splitting. */
static inline double otr_upper_half(double a)
{
    double spread = (0x1p27 + 1) * a;
    return spread - (spread - a);
}

static inline otr_dd otr_dd_plus(otr_dd a, otr_dd b)
{
    otr_dd sum = otr_two_sum(a.high, b.high);
    return otr_two_sum(sum.high, sum.low + (a.low + b.low));
}

static inline otr_dd otr_dd_minus(otr_dd a, otr_dd b)
{
    return otr_dd_plus(a, (otr_dd){-b.high, -b.low});
}

/* Dekker's product: those of the halves are exact, and give what the rounded one lost. */
static inline otr_dd otr_dd_times(otr_dd a, otr_dd b)
{
    double a_upper = otr_upper_half(a.high), a_lower = a.high - a_upper;
    double b_upper = otr_upper_half(b.high), b_lower = b.high - b_upper;
    double product = a.high * b.high;
    double lost =
        a_upper * b_upper - product + a_upper * b_lower + a_lower * b_upper + a_lower * b_lower;
    double rest = lost + (a.high * b.low + a.low * b.high), high = product + rest;
    return (otr_dd){high, rest - (high - product)};
}

#endif
