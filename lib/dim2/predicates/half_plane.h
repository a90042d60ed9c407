/* Exact decisions and accurate constructions on the half-planes that bound a cell. */
#ifndef OTR_DIM2_PREDICATES_HALF_PLANE_H
#define OTR_DIM2_PREDICATES_HALF_PLANE_H

#include "dim2/predicates/domain.h"
#include "dim2/predicates/row.h"

/* Against a site, or ~k for side k of the domain. */
static inline otr_half_plane otr_half_plane_towards(const otr_domain *domain, int32_t across)
{
    if (across >= 0) {
        return (otr_half_plane){.neighbour = across};
    }
    return otr_left_of(domain->corners[~across], domain->corners[~across + 1]);
}

/* The sign of the cross product of the outward normals: 1 if b follows a round a convex polygon
 * counterclockwise, 0 if they are parallel. */
int otr_half_plane_turn(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                        const otr_half_plane *b);

/* The sign of the determinant of the three rows: see row.h. */
int otr_half_plane_determinant(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                               const otr_half_plane *b, const otr_half_plane *c);

/* Where the corner at which b follows a (their turn is 1) lies: 1 outside c, 0 on its border, -1
 * inside. */
static inline int otr_corner_side(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                                  const otr_half_plane *b, const otr_half_plane *c)
{
    return -otr_half_plane_determinant(sites, site, a, b, c);
}

/* The local coordinates of that corner: within the frame's tolerance if it is in the domain. */
otr_point otr_corner(const otr_sites *sites, const otr_frame *frame, int32_t site,
                     const otr_half_plane *a, const otr_half_plane *b);

/* The distance of that corner from the border of c, to 12 digits however small it is. Slow. */
double otr_corner_distance(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                           const otr_half_plane *b, const otr_half_plane *c);

/* The length of b's border between a and c, which come before and after it round a convex polygon,
 * to 12 digits however short it is. Slow. */
double otr_edge_length(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                       const otr_half_plane *b, const otr_half_plane *c);

#endif
