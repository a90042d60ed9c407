/* What every kind of prior offers the transport. */
#ifndef OTR_DIM2_PRIORS_PRIOR_H
#define OTR_DIM2_PRIORS_PRIOR_H

#include "dim2/shapes/region.h"

#include <otreg/prior.h>
#include <stdatomic.h>

/* With the limits on lengths, these keep the cost within the range of a double. */
#define OTR_MAX_DENSITY 1e60
#define OTR_MIN_MASS 1e-180

/* Is shown a convex part of a cell, which has edges. */
typedef void (*otr_piece_fn)(void *context, const otr_region *piece);

/* `*scratch` is one worker's memory: NULL at first, then the kind's to allocate and reuse. */
typedef struct otr_prior_kind {
    /* Integrates the density over a cell that has edges. The mass is exactly 0 if the cell misses
     * the support, or only touches it. Unless the prior is uniform, edge_mass[k] receives the
     * integral along edge k of the density on this cell's side of it, or 0 on a side of the domain.
     * It may run on any thread, so it reports want of memory by its status alone. */
    otreg_status (*integrate)(const otreg_prior *prior, const otr_cell *cell, void **scratch,
                              otr_moments *moments, double *edge_mass);
    /* Shows convex pieces that tile the part of the cell within the prior's own domain. */
    otreg_status (*visit_pieces)(const otreg_prior *prior, const otr_cell *cell, void **scratch,
                                 otr_piece_fn visit, void *context);
    void (*release_scratch)(void *scratch);
    /* Releases what the kind has added to the common part; NULL if that is nothing. */
    void (*release)(otreg_prior *prior);
} otr_prior_kind;

/* The common part, which stands first in each kind's own structure. */
struct otreg_prior {
    const otr_prior_kind *kind;
    atomic_int references;
    otr_domain domain; /* convex, and holds the support */
    double mass;
    double uniform_density; /* if the density is constant on all of `domain`; else 0 */
};

/* A new reference, which otreg_prior_destroy() gives up. */
otreg_prior *otr_prior_retain(const otreg_prior *prior);

/* The first step of a creation: a zeroed structure of `size` bytes, with one reference. */
otreg_status otr_prior_allocate(const otr_prior_kind *kind, size_t size, otreg_prior **prior);
/* The last step, given the status so far. Refuses a prior without mass, and on any failure
 * destroys it and leaves NULL. */
otreg_status otr_prior_finish(otreg_status status, otreg_prior **prior);

static inline bool otr_is_density(double value)
{
    return value >= 0 && value <= OTR_MAX_DENSITY;
}

/* How the message about any other value ends. */
#define OTR_DENSITY_RULE "but a density must be finite, not negative and at most 1e60"

#endif
