/* The convex polyhedron that the cells divide. */
#ifndef OTR_DIM3_PREDICATES_DOMAIN_H
#define OTR_DIM3_PREDICATES_DOMAIN_H

#include "dim3/predicates/half_space.h"

#include <otreg/status.h>

/* The cost is a density times the fifth power of a length, so a domain has less range in space. */
#define OTR3_MAX_COORDINATE 1e40
#define OTR3_MIN_EXTENT 1e-40

/* A facet. No two lie in one plane. */
typedef struct otr3_side {
    otr3_point normal;  /* outward, of no set length; each coordinate within 2 roundoffs */
    otr3_point through; /* one of its corners */
    otr3_half_space exact;
} otr3_side;

/* Three sides that meet, counterclockwise from outside. Where more meet, they are split into such
 * triples by a fan from the first of them. */
typedef struct otr3_corner {
    int32_t side[3];
    int32_t next[3]; /* the corner that has the same sides but side[k] */
} otr3_corner;

typedef struct otr3_domain {
    int32_t n_sides, n_corners;
    otr3_side *sides;
    otr3_corner *corners;
    int32_t n_triangles;
    double *triangles; /* of its surface: three of the caller's points each */
    otr3_bounds box;   /* in the caller's coordinates */
    otr3_frame frame;
    double volume;
} otr3_domain;

/* Makes the convex hull of n checked points, or refuses them, as `name`, for want of a volume. */
otreg_status otr3_domain_init(otr3_domain *domain, const char *name, int32_t n,
                              const double *points);
/* Also for a zeroed domain, and after a failed init. */
void otr3_domain_release(otr3_domain *domain);

/* `across` is a site, or ~k for side k. */
static inline otr3_half_space otr3_half_space_towards(const otr3_domain *domain, int32_t across)
{
    return across >= 0 ? otr3_bisector(across) : domain->sides[~across].exact;
}

/* The same without a copy, for the paths of ties. A bisector is written to `room`. */
static inline const otr3_half_space *otr3_refer_to(const otr3_domain *domain, int32_t across,
                                                   otr3_half_space *room)
{
    room->kind = OTR3_BISECTOR;
    room->neighbour = across;
    return across >= 0 ? room : &domain->sides[~across].exact;
}

#endif
