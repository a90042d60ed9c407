/* The determinants and the vertex of any half-spaces, in doubles and in double-doubles.
 *
 * Error bounds follow each term, so a bound of 0 proves a determinant to be 0. A bound is NaN or
 * infinite where a term might leave the range of doubles. */
#ifndef OTR_DIM3_PREDICATES_ROUNDED_SYSTEM_H
#define OTR_DIM3_PREDICATES_ROUNDED_SYSTEM_H

#include "dim3/predicates/row.h"
#include "dim3/predicates/system.h"

/* Of the first three normals if n_rows is 3, and of the rows if it is 4. */
otr_estimate otr3_estimate_determinant(const otr3_system *system, int n_rows);
/* The same again in double-doubles. The bound leaves out the last rounding. */
otr_estimate otr3_refine_determinant(const otr3_system *system, int n_rows, otr_estimate coarse);

/* The vertex of the first three, in local coordinates. False if it may be beyond the tolerance. */
bool otr3_rounded_vertex(const otr3_system *system, const otr3_frame *frame, otr3_point *vertex);

#endif
