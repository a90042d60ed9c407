/* What all priors have in common, in any dimension. */
#ifndef OTR_DIAGRAM_PRIOR_H
#define OTR_DIAGRAM_PRIOR_H

#include "spatial/coordinates.h"

#include <otreg/prior.h>
#include <stdatomic.h>
#include <stdbool.h>

/* With the limits on lengths, these keep the cost within the range of a double. */
#define OTR_MAX_DENSITY 1e60
#define OTR_MIN_MASS 1e-180

/* What the priors of one dimension share. */
typedef struct otr_prior_family {
    int dimension;
    const struct otr_diagram_table *diagram;
    /* otreg_prior_create_function(), for checked arguments. */
    otreg_status (*create_function)(const otreg_prior *domain, otreg_density_fn density, void *user,
                                    double spacing, otreg_prior **prior);
    /* Releases what the family has added to the common part, also after a failed creation. */
    void (*release)(otreg_prior *prior);
} otr_prior_family;

/* Stands first in each family's own structure. */
struct otreg_prior {
    const otr_prior_family *family;
    atomic_int references;
    int dimension;
    double mass;
    otr_aabb box;      /* the least that holds the domain */
    otr_coords centre; /* of the box */
    otr_coords extent; /* the sides of the box; for a slanted sliver, of one turned along it */
    double hull_volume;
    otr_coords period;      /* along each axis that wraps, and else 0 */
    otreg_prior *unwrapped; /* of a periodic prior: the same density without the wrapping */
};

/* Translates a point into the box along the axes that wrap. */
otr_coords otr_wrap_point(const otreg_prior *prior, otr_coords point);

/* Of the differences that are equal up to periods, the shortest. */
static inline otr_coords otr_shortest_offset(const otreg_prior *prior, otr_coords offset)
{
    for (int axis = 0; prior->unwrapped && axis < OTR_MAX_DIMENSION; axis++) {
        double period = prior->period.x[axis];
        if (period > 0 && fabs(offset.x[axis]) > period / 2) {
            offset.x[axis] = remainder(offset.x[axis], period);
        }
    }
    return offset;
}

/* The first step of a creation: a zeroed structure of `size` bytes, with one reference. */
otreg_status otr_prior_allocate(const otr_prior_family *family, size_t size, otreg_prior **prior);
/* The last step, given the status so far. Refuses a prior without mass, and on any failure
 * destroys it and leaves NULL. */
otreg_status otr_prior_finish(otreg_status status, otreg_prior **prior);

/* A new reference, which otreg_prior_destroy() gives up. */
otreg_prior *otr_prior_retain(const otreg_prior *prior);

static inline bool otr_is_density(double value)
{
    return value >= 0 && value <= OTR_MAX_DENSITY;
}

/* The least of n values that still counts as 0: negative by rounding, relative to the largest.
 * Whoever accepts such a value reads it as 0. */
double otr_rounding_floor(size_t n, const double *values);
/* Refuses NULL, and names the first value that is neither a density nor negative by rounding. */
otreg_status otr_check_densities(const char *name, size_t n, const double *values);

/* How the message about any other value ends. */
#define OTR_DENSITY_RULE "but a density must be finite, not negative and at most 1e60"

#endif
