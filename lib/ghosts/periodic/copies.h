/* The copies of a periodic diagram's sites that lie within margins round the box.
 *
 * They give the exact cells if each copy whose cell touches a face has its translate beyond the
 * opposite face among them. For then the least power is the same on both faces. A copy further out
 * comes closest to that least power on the face before it, where it does no better than its
 * translate on the opposite one. */
#ifndef OTR_GHOSTS_PERIODIC_COPIES_H
#define OTR_GHOSTS_PERIODIC_COPIES_H

#include "ghosts/local_diagram.h"
#include "ghosts/periodic/prior.h"

typedef struct otr_margins {
    double beyond[OTR_MAX_FACES];
} otr_margins;

/* Zeroed at first. Copy i is site i, wrapped. The others are ghosts, grouped by their sites. */
typedef struct otr_copies {
    const otr_diagram *served;
    otr_margins margins;
    int32_t n;
    int32_t *first_ghost; /* of each site, and one more */
    otr_indices site;     /* of each ghost */
    otr_local_diagram in_hull;
    otr_local_diagram in_box; /* only if the hull is smaller */
    uint8_t *faces;           /* of each copy: a bit for each face that its cell touches */
    otr_indices touching;     /* the copies that have such a bit */
} otr_copies;

void otr_copies_release(otr_copies *copies);

/* Refuses n checked points of which two coincide after wrapping. */
otreg_status otr_check_wrapped(const otreg_prior *prior, int32_t n, const double *points);

/* Makes the copies of the served diagram's sites, within the narrowest margins. */
otreg_status otr_copies_init(otr_copies *copies, const otr_diagram *served);
/* Finds the exact cells, with margins that depend on the weights alone. The weight psi of the site
 * at place k of the Hilbert order is psi[k * stride]. */
otreg_status otr_copies_update(otr_copies *copies, const double *psi, size_t stride);
/* Finds the cells and `faces` again, after a change of the weights in `in_hull`. */
otreg_status otr_copies_find_cells(otr_copies *copies);

/* The copy one period from another, upwards for an odd face and else downwards; -1 if not held. */
int32_t otr_copies_translate(const otr_copies *copies, int32_t copy, int face);

static inline int32_t otr_site_of_copy(const otr_copies *copies, int32_t copy)
{
    int32_t n_sites = copies->served->sites.n;
    return copy < n_sites ? copy : copies->site.at[copy - n_sites];
}

/* Runs through a site's copies, starting from the site itself and ending with -1. */
static inline int32_t otr_next_copy(const otr_copies *copies, int32_t site, int32_t copy)
{
    int32_t next = copy == site ? copies->first_ghost[site] : copy + 1;
    return next < copies->first_ghost[site + 1] ? next : -1;
}

static inline otr_coords otr_copy_coords(const otr_copies *copies, int32_t copy)
{
    return otr_site_coords(&copies->in_hull.diagram->sites, copies->in_hull.position[copy]);
}

static inline double otr_copy_mass(const otr_copies *copies, int32_t copy)
{
    return copies->in_hull.diagram->mass[copies->in_hull.position[copy]];
}

/* The diagram that fills the box. */
static inline otr_local_diagram *otr_copies_in_box(otr_copies *copies)
{
    return copies->in_box.diagram ? &copies->in_box : &copies->in_hull;
}

#endif
