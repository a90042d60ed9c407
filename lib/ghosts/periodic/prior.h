/* A prior whose box wraps along some axes. */
#ifndef OTR_GHOSTS_PERIODIC_PRIOR_H
#define OTR_GHOSTS_PERIODIC_PRIOR_H

#include "diagram/diagram.h"

/* Face 2 k of a box is its lower one along axis k, and 2 k + 1 its upper one. */
enum { OTR_MAX_FACES = 2 * OTR_MAX_DIMENSION };

/* In periods beyond a face. Copies are held a little further than the half that a cell may reach,
 * and translations are exact further still. */
#define OTR_WIDEST_MARGIN 0.625
#define OTR_EXACT_MARGIN 0.75

/* Periods and wrapped coordinates are multiples of a quantum, the ulp of the farthest copy. So
 * every translation is exact, and the cells on opposite faces of the box fit each other. */
typedef struct otr_periodic_prior {
    otreg_prior common;
    otr_coords quantum;
    /* A uniform prior on the box, if the domain's hull is smaller and so misses the faces. */
    otreg_prior *whole_box;
    int32_t side[OTR_MAX_FACES]; /* by which cells in the box name each face */
    /* A uniform prior that reaches one period from the origin, and is the box along other axes. */
    otreg_prior *surroundings;
} otr_periodic_prior;

extern const otr_diagram_table otr_periodic_table;

static inline const otr_periodic_prior *otr_as_periodic(const otreg_prior *prior)
{
    return (const otr_periodic_prior *)prior;
}

/* otr_wrap_point(), rounded to the quantum and short of the upper faces, so that equal sites are
 * equal. */
otr_coords otr_wrap_site(const otreg_prior *prior, otr_coords site);

#endif
