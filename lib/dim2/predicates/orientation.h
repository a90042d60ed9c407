/* The exact turn of three points. */
#ifndef OTR_DIM2_PREDICATES_ORIENTATION_H
#define OTR_DIM2_PREDICATES_ORIENTATION_H

#include "dim2/predicates/point.h"

/* The sign of (b - a) x (d - c), exactly, for any finite points. */
int otr_cross_sign(otr_point a, otr_point b, otr_point c, otr_point d);

/* 1 if c lies left of the line from a to b, -1 if right, 0 if on it. */
static inline int otr_orientation(otr_point a, otr_point b, otr_point c)
{
    return otr_cross_sign(a, b, a, c);
}

/* Of the triangle a, b, c: to 14 digits, however thin it is. */
double otr_signed_area(otr_point a, otr_point b, otr_point c);

#endif
