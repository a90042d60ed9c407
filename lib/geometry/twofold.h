/* Rows and determinants in pairs of doubles: twice the digits of row.h, and still without a branch.
 *
 * With u the roundoff, a sum errs by at most 4 u^2 of its operands' magnitudes and a product by
 * 9 u^2 of its own. An overflow gives a NaN. Products and sums must not be fused. */
#ifndef OTR_GEOMETRY_TWOFOLD_H
#define OTR_GEOMETRY_TWOFOLD_H

#include "geometry/row.h"

/* Stands for high + low, where `low` is within a roundoff of `high`. */
typedef struct otr_twofold {
    double high, low;
} otr_twofold;

/* Exact. */
static inline otr_twofold otr_two_sum(double a, double b)
{
    double sum = a + b, from_b = sum - a;
    return (otr_twofold){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* The leading 26 bits. */
static inline double otr_upper_half(double a)
{
    double spread = (0x1p27 + 1) * a;
    return spread - (spread - a);
}

static inline otr_twofold otr_twofold_plus(otr_twofold a, otr_twofold b)
{
    otr_twofold sum = otr_two_sum(a.high, b.high);
    return otr_two_sum(sum.high, sum.low + (a.low + b.low));
}

static inline otr_twofold otr_twofold_minus(otr_twofold a, otr_twofold b)
{
    return otr_twofold_plus(a, (otr_twofold){-b.high, -b.low});
}

/* Dekker's product: those of the halves are exact, and give what the rounded one lost. */
static inline otr_twofold otr_twofold_times(otr_twofold a, otr_twofold b)
{
    double a_upper = otr_upper_half(a.high), a_lower = a.high - a_upper;
    double b_upper = otr_upper_half(b.high), b_lower = b.high - b_upper;
    double product = a.high * b.high;
    double lost =
        a_upper * b_upper - product + a_upper * b_lower + a_lower * b_upper + a_lower * b_lower;
    double rest = lost + (a.high * b.low + a.low * b.high), high = product + rest;
    return (otr_twofold){high, rest - (high - product)};
}

typedef struct otr_twofold_row {
    otr_twofold x, y, height;
} otr_twofold_row;

/* For a lift of 0 or 1. */
static inline otr_twofold_row otr_twofold_row_of_site(otr_site viewer, otr_site rival, double lift)
{
    otr_twofold x = otr_two_sum(rival.at.x, -viewer.at.x);
    otr_twofold y = otr_two_sum(rival.at.y, -viewer.at.y);
    otr_twofold square = otr_twofold_plus(otr_twofold_times(x, x), otr_twofold_times(y, y));
    otr_twofold lifted = {lift * square.high, lift * square.low};
    return (otr_twofold_row){x, y,
                             otr_twofold_plus(lifted, otr_two_sum(viewer.weight, -rival.weight))};
}

static inline otr_twofold otr_twofold_cross(otr_twofold_row a, otr_twofold_row b)
{
    return otr_twofold_minus(otr_twofold_times(a.x, b.y), otr_twofold_times(a.y, b.x));
}

/* A cross product errs by 13 u^2 and a determinant by 47 u^2 of the sizes of which row.h allows
 * 5 u and 13 u. The last rounding is left out of the bound, as it costs none of twelve digits. */
static inline otr_estimate otr_refined(otr_estimate coarse, otr_twofold fine)
{
    return (otr_estimate){fine.high, 8 * OTR_ROUNDOFF * coarse.error};
}

/* As otr_estimate_edge(), for the borders of three sites. */
static inline bool otr_twofold_edge(otr_site viewer, otr_site before, otr_site across,
                                    otr_site after, double lift, double *ratio)
{
    otr_twofold_row a = otr_twofold_row_of_site(viewer, before, lift);
    otr_twofold_row b = otr_twofold_row_of_site(viewer, across, lift);
    otr_twofold_row c = otr_twofold_row_of_site(viewer, after, lift);
    otr_twofold ab = otr_twofold_cross(a, b), bc = otr_twofold_cross(b, c);
    otr_twofold ends =
        otr_twofold_plus(otr_twofold_times(a.height, bc), otr_twofold_times(c.height, ab));
    otr_twofold determinant =
        otr_twofold_plus(ends, otr_twofold_times(b.height, otr_twofold_cross(c, a)));

    otr_row first = otr_row_of_site(viewer, before, lift);
    otr_row second = otr_row_of_site(viewer, across, lift);
    otr_row third = otr_row_of_site(viewer, after, lift);
    return otr_edge_ratio(otr_refined(otr_estimate_determinant(first, second, third), determinant),
                          otr_refined(otr_estimate_cross(first.normal, second.normal), ab),
                          otr_refined(otr_estimate_cross(second.normal, third.normal), bc), ratio);
}

#endif
