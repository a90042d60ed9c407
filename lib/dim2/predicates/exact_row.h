/* The rows of row.h without rounding: the last stage of every predicate and construction. */
#ifndef OTR_DIM2_PREDICATES_EXACT_ROW_H
#define OTR_DIM2_PREDICATES_EXACT_ROW_H

#include "dim2/predicates/frame.h"
#include "dim2/predicates/row.h"

int otr_exact_determinant_sign(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                               const otr_half_plane *b, const otr_half_plane *c);

/* The sign of a site's power at a point, less a neighbour's. */
int otr_exact_power_sign(const otr_sites *sites, int32_t site, int32_t neighbour, otr_point point);

/* As otr_corner(), to a few ulps. */
otr_point otr_exact_corner(const otr_sites *sites, const otr_frame *frame, int32_t site,
                           const otr_half_plane *a, const otr_half_plane *b);

/* As otr_corner_distance() and otr_edge_length(), to a few ulps. */
double otr_exact_corner_distance(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                                 const otr_half_plane *b, const otr_half_plane *c);
double otr_exact_edge_length(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                             const otr_half_plane *b, const otr_half_plane *c);

#endif
