/* Logarithmic barriers in primal-dual form, on each mass's distances from 0 and from its bounds.
 *
 * On the central path each slack times its multiplier is mu times the site's reference mass. The
 * slack from 0 is the mass itself. Those from the bounds are unknowns of their own, so masses may
 * break them on the way; and the bounds are widened in proportion to mu, so that equal ones have an
 * interior.
 */
#ifndef OTR_SOLVER_INTERIOR_BARRIERS_H
#define OTR_SOLVER_INTERIOR_BARRIERS_H

#include "solver/objective/iterate.h"

typedef enum otr_side { OTR_FROM_ZERO, OTR_FROM_LOWER, OTR_FROM_UPPER, OTR_N_SIDES } otr_side;

typedef struct otr_barriers {
    const otr_terms *terms;
    double mu, first_mu; /* per unit of mass */
    double *reference;   /* the masses at the start; the mean for a cell that had none */
    double *slack[OTR_N_SIDES],
        *multiplier[OTR_N_SIDES]; /* a multiplier of 0 stands for no barrier */
    double *fixed_at_zero; /* 1 where this step takes a mass to 0 and ends its barrier; else 0 */
} otr_barriers;

/* A function's derivatives in one mass. */
typedef struct otr_jet {
    double slope, curvature;
} otr_jet;

/* Starts on the central path. Cells that do not have their reference mass get no barrier from 0. */
void otr_barriers_start(otr_barriers *barriers, const otr_iterate *iterate, double mu);

/* What the barriers of one site add to Newton's system. */
otr_jet otr_barriers_jet(const otr_barriers *barriers, int32_t i, double mass);
/* The multiplier from 0 after a whole step that changes the mass by this. */
double otr_barriers_next_multiplier(const otr_barriers *barriers, int32_t i, double mass,
                                    double change);
/* The longest part of the step, at most 1, that keeps well within the slacks. */
double otr_barriers_longest(const otr_barriers *barriers, const otr_iterate *from,
                            const double *change);
/* Takes that part of the step, which has led to `to`. Gives the new mean of slack times multiplier.
 */
double otr_barriers_advance(otr_barriers *barriers, const otr_iterate *from, const otr_iterate *to,
                            const double *change, double length);

#endif
