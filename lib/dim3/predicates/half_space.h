/* Exact decisions and accurate constructions on the half-spaces that bound a cell. */
#ifndef OTR_DIM3_PREDICATES_HALF_SPACE_H
#define OTR_DIM3_PREDICATES_HALF_SPACE_H

#include "dim3/predicates/system.h"

/* The sign of the determinant of the three outward normals. It is 1 if the faces run
 * counterclockwise round their vertex as seen from outside, and 0 if they have no single vertex. */
int otr3_half_space_turn(const otr_sites *sites, int32_t site, const otr3_half_space *a,
                         const otr3_half_space *b, const otr3_half_space *c);

/* Where the vertex of a, b and c, whose turn is 1, lies: 1 outside d, 0 on its plane, -1 inside.
 * The sign changes with each exchange of two half-spaces. */
int otr3_vertex_side(const otr_sites *sites, int32_t site, const otr3_half_space *a,
                     const otr3_half_space *b, const otr3_half_space *c, const otr3_half_space *d);

/* The local coordinates of that vertex, for a turn of 1 or -1: within the frame's tolerance if it
 * is in the domain. */
otr3_point otr3_vertex(const otr_sites *sites, const otr3_frame *frame, int32_t site,
                       const otr3_half_space *a, const otr3_half_space *b,
                       const otr3_half_space *c);

/* The determinant of three normals or of four rows (row.h): to 12 digits, however small it is. */
otr3_number otr3_determinant(const otr3_system *system, int n_rows);
/* Its sign, for a caller that has tried box_ties.h. */
int otr3_determinant_sign(const otr3_system *system, int n_rows);

#endif
