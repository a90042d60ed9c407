/* Exact decisions and accurate constructions on the half-planes that bound a cell. */
#ifndef OTR_DIM2_PREDICATES_HALF_PLANE_H
#define OTR_DIM2_PREDICATES_HALF_PLANE_H

#include "dim2/predicates/domain.h"
#include "spatial/sites.h"

/* Seen from the cell of one site: where that site beats `rival`, or, if `rival` is negative, what
 * lies left of the line from `from` to `to`, which are in the caller's coordinates. The functions
 * below take NULL for the sites if no half-plane has a rival. */
typedef struct otr_half_plane {
    int32_t rival;
    otr_point from, to;
    int32_t part, parts; /* 0 parts, but for otr_grid_line() */
} otr_half_plane;

static inline otr_half_plane otr_left_of(otr_point from, otr_point to)
{
    return (otr_half_plane){-1, from, to, 0, 0};
}

/* What lies at most part / parts of the way from `from` to `to`, which differ in one coordinate.
 * The borders of pixels are such fractions, and seldom doubles. */
static inline otr_half_plane otr_grid_line(otr_point from, otr_point to, int32_t part,
                                           int32_t parts)
{
    return (otr_half_plane){-1, from, to, part, parts};
}

/* The unit vector from `from` to `to` of a grid line. */
static inline otr_point otr_grid_direction(const otr_half_plane *line)
{
    return (otr_point){(line->to.x > line->from.x) - (line->to.x < line->from.x),
                       (line->to.y > line->from.y) - (line->to.y < line->from.y)};
}

/* The point lift d, from which the rows of row.h are measured. */
static inline otr_point otr_viewpoint(const otr_sites *sites, int32_t site)
{
    return sites ? otr_scaled(sites->site[site].at, sites->lift) : (otr_point){0, 0};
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
