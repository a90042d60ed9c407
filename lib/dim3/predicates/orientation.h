/* The exact orientation of four points. */
#ifndef OTR_DIM3_PREDICATES_ORIENTATION_H
#define OTR_DIM3_PREDICATES_ORIENTATION_H

#include "dim3/predicates/point.h"

/* The sign of ((b - a) x (c - a)) . (d - a): 1 if a, b, c run counterclockwise as seen from d. */
int otr3_orientation(otr3_point a, otr3_point b, otr3_point c, otr3_point d);

/* Of the tetrahedron, with that sign: to 12 digits, however flat it is. */
double otr3_signed_volume(otr3_point a, otr3_point b, otr3_point c, otr3_point d);

#endif
