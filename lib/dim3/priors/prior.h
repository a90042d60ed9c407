/* What every kind of prior in space offers the diagram. */
#ifndef OTR_DIM3_PRIORS_PRIOR_H
#define OTR_DIM3_PRIORS_PRIOR_H

#include "diagram/polytopes.h"
#include "diagram/prior.h"
#include "dim3/cells/cell.h"

typedef struct otr3_prior otr3_prior;

/* `*scratch` is one worker's memory: NULL at first, then the kind's to allocate and reuse. The
 * cells have vertices. These run on any thread, so they report want of memory by status alone. */
typedef struct otr3_prior_kind {
    /* Integrates the density over a cell. The mass is exactly 0 if the cell misses the support, or
     * only touches it. coupling[f] receives the integral over face f of the density on this cell's
     * side of it, divided by the distance of the two sites: exactly 0 in a side of the domain, and
     * for a face without area. */
    otreg_status (*integrate)(const otr3_prior *prior, const otr3_cell *cell, void **scratch,
                              otr3_moments *moments, double *coupling);
    /* Appends convex pieces that tile the part of the cell within the prior's own domain. NULL if
     * that is always the whole cell. */
    otreg_status (*append_pieces)(const otr3_prior *prior, const otr3_cell *cell, void **scratch,
                                  otr_polytopes *pieces);
    void (*release_scratch)(void *scratch);
    /* Releases what the kind has added to the common part; NULL if that is nothing. */
    void (*release)(otr3_prior *prior);
} otr3_prior_kind;

/* The common part, which stands first in each kind's own structure. */
struct otr3_prior {
    otreg_prior common;
    const otr3_prior_kind *kind;
    const struct otr3_simplices *simplices; /* that make up its own domain; NULL if `domain` does */
    otr3_domain domain;                     /* convex, and holds the support */
    double uniform_density; /* if the density is constant on all of `domain`; else 0 */
};

static inline const otr3_prior *otr3_as_prior(const otreg_prior *prior)
{
    return (const otr3_prior *)prior;
}

/* otr_prior_allocate() and otr_prior_finish(), for a prior in space. */
otreg_status otr3_prior_allocate(const otr3_prior_kind *kind, size_t size, otreg_prior **prior);
otreg_status otr3_prior_finish(otreg_status status, otreg_prior **prior);

/* otreg_prior_create_function(), for checked arguments. */
otreg_status otr3_create_function(const otreg_prior *domain, otreg_density_fn density, void *user,
                                  double spacing, otreg_prior **prior);

#endif
