/* What every kind of prior offers in the plane. */
#ifndef OTR_DIM2_PRIORS_PRIOR_H
#define OTR_DIM2_PRIORS_PRIOR_H

#include "diagram/prior.h"
#include "dim2/priors/integral.h"

/* Each function is false if memory ran out, and may run on any thread. */
typedef struct otr_prior_kind {
    otr_sum_fn add_cell; /* NULL for a uniform prior */
    /* Visits convex pieces that tile the workspace's cell within the domain; NULL if it is convex.
     */
    bool (*visit_pieces)(const otr_planar_prior *prior, otr_workspace *work, otr_piece_fn visit,
                         void *context);
    void (*release)(otr_planar_prior *prior); /* what the kind has added; NULL for nothing */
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
