/* Rows and determinants in pairs of doubles: twice the digits of row.h, and still without a branch.
 *
 * With u the roundoff, a sum errs by at most 4 u^2 of its operands' magnitudes and a product by
 * 9 u^2 of its own. An overflow gives a NaN. Products and sums must not be fused. */
#ifndef OTR_DIM2_PREDICATES_DOUBLE_DOUBLE_ROW_H
#define OTR_DIM2_PREDICATES_DOUBLE_DOUBLE_ROW_H

#include "dim2/predicates/row.h"

/* Stands for high + low, where `low` is within a roundoff of `high`. */
typedef struct otr_dd {
    double high, low;
} otr_dd;

/* Exact. */
static inline otr_dd otr_two_sum(double a, double b)
{
    double sum = a + b, from_b = sum - a;
    return (otr_dd){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* The leading 26 bits. */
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

typedef struct otr_dd_row {
    otr_dd x, y, height;
} otr_dd_row;

/* For a lift of 0 or 1. */
static inline otr_dd_row otr_dd_row_of_site(otr_site viewer, otr_site rival, double lift)
{
    otr_dd x = otr_two_sum(rival.at.x, -viewer.at.x);
    otr_dd y = otr_two_sum(rival.at.y, -viewer.at.y);
    otr_dd square = otr_dd_plus(otr_dd_times(x, x), otr_dd_times(y, y));
    otr_dd lifted = {lift * square.high, lift * square.low};
    return (otr_dd_row){x, y, otr_dd_plus(lifted, otr_two_sum(viewer.weight, -rival.weight))};
}

static inline otr_dd otr_dd_cross(otr_dd_row a, otr_dd_row b)
{
    return otr_dd_minus(otr_dd_times(a.x, b.y), otr_dd_times(a.y, b.x));
}

/* A cross product errs by 13 u^2 and a determinant by 47 u^2 of the sizes of which row.h allows
 * 5 u and 13 u. The last rounding is left out of the bound, as it costs none of twelve digits. */
static inline otr_estimate otr_refined(otr_estimate coarse, otr_dd fine)
{
    return (otr_estimate){fine.high, 8 * OTR_ROUNDOFF * coarse.error};
}

/* As otr_estimate_edge(), for the borders of three sites. */
static inline bool otr_dd_edge(otr_site viewer, otr_site before, otr_site across, otr_site after,
                               double lift, double *ratio)
{
    otr_dd_row a = otr_dd_row_of_site(viewer, before, lift);
    otr_dd_row b = otr_dd_row_of_site(viewer, across, lift);
    otr_dd_row c = otr_dd_row_of_site(viewer, after, lift);
    otr_dd ab = otr_dd_cross(a, b), bc = otr_dd_cross(b, c);
    otr_dd ends = otr_dd_plus(otr_dd_times(a.height, bc), otr_dd_times(c.height, ab));
    otr_dd determinant = otr_dd_plus(ends, otr_dd_times(b.height, otr_dd_cross(c, a)));

    otr_row first = otr_row_of_site(viewer, before, lift);
    otr_row second = otr_row_of_site(viewer, across, lift);
    otr_row third = otr_row_of_site(viewer, after, lift);
    return otr_edge_ratio(otr_refined(otr_estimate_determinant(first, second, third), determinant),
                          otr_refined(otr_estimate_cross(first.normal, second.normal), ab),
                          otr_refined(otr_estimate_cross(second.normal, third.normal), bc), ratio);
}

#endif
