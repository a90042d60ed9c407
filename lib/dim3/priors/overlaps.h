/* Sums a cell's overlaps with the elements of a prior.
 *
 * Which pieces there are is decided exactly. They are measured by their vertices, with a bound on
 * the error. Where that leaves the mass or a coupling uncertain, as it does any that is 0, a second
 * search measures it by determinants. */
#ifndef OTR_DIM3_PRIORS_OVERLAPS_H
#define OTR_DIM3_PRIORS_OVERLAPS_H

#include "dim3/priors/cones.h"
#include "dim3/priors/prior.h"
#include "dim3/shapes/plane_set.h"

/* A face of the cell that has an area, and lies towards a site. */
typedef struct otr3_facet {
    int32_t face;
    bool wanted; /* in the present search */
    double coupling, error;
} otr3_facet;

/* One worker's scratch. */
typedef struct otr3_overlaps {
    const otr3_prior *prior;
    const otr3_cell *cell;
    otr3_bounds box; /* surely holds the cell */
    otr3_plane_set planes;
    int32_t n_facets;
    otr3_facet *facets; /* of those planes */
    otr3_piece piece;
    int32_t *facet_of; /* each face of the piece */
    double *unit_coupling;
    otr3_cones cones;
    size_t capacity;

    bool by_determinants, wants_mass;
    otr3_moments moments;
    double mass_error, max_density;
} otr3_overlaps;

/* Sets up `*scratch` for a cell. NULL for want of memory. */
otr3_overlaps *otr3_overlaps_prepare(const otr3_prior *prior, const otr3_cell *cell,
                                     void **scratch);
void otr3_overlaps_destroy(void *scratch);

/* Offers every element that may meet the cell to the functions below. */
typedef void (*otr3_search_fn)(otr3_overlaps *overlaps);

/* The operation `integrate` of a kind of prior. */
otreg_status otr3_integrate_overlaps(otr3_search_fn search, const otr3_prior *prior,
                                     const otr3_cell *cell, void **scratch, otr3_moments *moments,
                                     double *coupling);

/* Clips the piece, just started, by the cutting planes, and finishes it. False if nothing is left.
 */
bool otr3_overlaps_clip(otr3_overlaps *overlaps);
/* Does that, and adds the integrals of a density that is not 0. */
void otr3_add_piece(otr3_overlaps *overlaps, const otr3_density *density);

/* Adds an element that is within the cell, given its moments about a point in local coordinates. */
static inline void otr3_add_whole(otr3_overlaps *overlaps, otr3_moments moments, otr3_point about)
{
    if (overlaps->wants_mass) {
        otr3_add_moments(&overlaps->moments,
                         otr3_shifted(moments, otr3_minus(about, overlaps->cell->pivot)));
    }
}

#endif
