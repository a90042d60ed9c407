/* What every kind of prior offers in the plane. */
#ifndef OTR_DIM2_PRIORS_PRIOR_H
#define OTR_DIM2_PRIORS_PRIOR_H

#include "diagram/prior.h"
#include "dim2/shapes/region.h"

typedef struct otr_planar_prior otr_planar_prior;

/* Is shown a convex part of a cell, which has edges. */
typedef void (*otr_piece_fn)(void *context, const otr_region *piece);

/* `*scratch` is one worker's memory: NULL at first, then the kind's to allocate and reuse. */
typedef struct otr_prior_kind {
    /* Integrates the density over a cell that has edges. The mass is exactly 0 if the cell misses
     * the support, or only touches it. Unless the prior is uniform, edge_mass[k] receives the
     * integral along edge k of the density on this cell's side of it, or 0 on a side of the domain.
     * It may run on any thread, so it reports want of memory by its status alone. */
    otreg_status (*integrate)(const otr_planar_prior *prior, const otr_cell *cell, void **scratch,
                              otr_moments *moments, double *edge_mass);
    /* Shows convex pieces that tile the part of the cell within the prior's own domain. */
    otreg_status (*visit_pieces)(const otr_planar_prior *prior, const otr_cell *cell,
                                 void **scratch, otr_piece_fn visit, void *context);
    void (*release_scratch)(void *scratch);
    /* Releases what the kind has added to the common part; NULL if that is nothing. */
    void (*release)(otr_planar_prior *prior);
} otr_prior_kind;

/* Stands first in each kind's own structure. */
struct otr_planar_prior {
    otreg_prior common;
    const otr_prior_kind *kind;
    otr_domain domain;      /* convex, and holds the support */
    double uniform_density; /* if the density is constant on all of `domain`; else 0 */
};

static inline const otr_planar_prior *otr_as_planar(const otreg_prior *prior)
{
    return (const otr_planar_prior *)prior;
}

/* As otr_prior_allocate() and otr_prior_finish(). Between them, set the domain and the mass. */
otreg_status otr_planar_prior_allocate(const otr_prior_kind *kind, size_t size,
                                       otreg_prior **prior);
otreg_status otr_planar_prior_finish(otreg_status status, otreg_prior **prior);

/* For the table of the family. */
otreg_status otr_planar_create_function(const otreg_prior *domain, otreg_density_fn density,
                                        void *user, double spacing, otreg_prior **prior);

#endif
