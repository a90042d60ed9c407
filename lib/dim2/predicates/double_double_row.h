/* The rows and determinants of row.h in double-double: twice the digits, still without a branch. */
#ifndef OTR_DIM2_PREDICATES_DOUBLE_DOUBLE_ROW_H
#define OTR_DIM2_PREDICATES_DOUBLE_DOUBLE_ROW_H

#include "dim2/predicates/row.h"
#include "exact/double_double.h"

typedef struct otr_dd_row {
    otr_dd x, y, height;
} otr_dd_row;

/* For a lift of 0 or 1. */
static inline otr_dd_row otr_dd_row_of_site(otr_site own, otr_site neighbour, double lift)
{
    otr_dd x = otr_two_sum(neighbour.at.x, -own.at.x);
    otr_dd y = otr_two_sum(neighbour.at.y, -own.at.y);
    otr_dd square = otr_dd_plus(otr_dd_times(x, x), otr_dd_times(y, y));
    otr_dd lifted = {lift * square.high, lift * square.low};
    return (otr_dd_row){x, y, otr_dd_plus(lifted, otr_two_sum(own.weight, -neighbour.weight))};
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
static inline bool otr_dd_edge(otr_site own, otr_site before, otr_site across, otr_site after,
                               double lift, double *ratio)
{
    otr_dd_row a = otr_dd_row_of_site(own, before, lift);
    otr_dd_row b = otr_dd_row_of_site(own, across, lift);
    otr_dd_row c = otr_dd_row_of_site(own, after, lift);
    otr_dd ab = otr_dd_cross(a, b), bc = otr_dd_cross(b, c);
    otr_dd ends = otr_dd_plus(otr_dd_times(a.height, bc), otr_dd_times(c.height, ab));
    otr_dd determinant = otr_dd_plus(ends, otr_dd_times(b.height, otr_dd_cross(c, a)));

    otr_row first = otr_row_of_site(own, before, lift);
    otr_row second = otr_row_of_site(own, across, lift);
    otr_row third = otr_row_of_site(own, after, lift);
    return otr_edge_ratio(otr_refined(otr_estimate_determinant(first, second, third), determinant),
                          otr_refined(otr_estimate_cross(first.normal, second.normal), ab),
                          otr_refined(otr_estimate_cross(second.normal, third.normal), bc), ratio);
}

#endif
