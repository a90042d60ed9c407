/* The rows of row.h without rounding: the last resort of every decision and construction. */
#ifndef OTR_DIM3_PREDICATES_EXACT_SYSTEM_H
#define OTR_DIM3_PREDICATES_EXACT_SYSTEM_H

#include "dim3/predicates/system.h"

/* As in rounded_system.h, to a few ulps. */
otr3_number otr3_exact_determinant(const otr3_system *system, int n_rows);
otr3_point otr3_exact_vertex(const otr3_system *system, const otr3_frame *frame);

/* The sign of the slack of the first row at a point in the caller's coordinates. */
int otr3_exact_slack(const otr3_system *system, otr3_point point);

/* The direction of (b - a) x (c - a), each coordinate within 2 roundoffs, and the largest from 1/2
 * to 1 in magnitude. It is 0 only if the points lie on a line. */
otr3_point otr3_exact_normal(const otr3_point point[3]);

#endif
