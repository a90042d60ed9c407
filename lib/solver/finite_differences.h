/* Differences of g and its gradient, between controls near the current one: none has a negative
 * mass, and all have the same total. */
#ifndef OTR_SOLVER_FINITE_DIFFERENCES_H
#define OTR_SOLVER_FINITE_DIFFERENCES_H

#include "solver/solver.h"

typedef struct otr_probe {
    otreg_solver *solver;
    double *u, *gradient; /* the centre */
    double g;
    double *s;       /* sums to 0, and |s| <= u */
    double *product; /* the caller's H s */
    bool has_product;
    double *moved, *ahead, *behind;
} otr_probe;

/* Spread over [-1, 1) without a pattern that a mesh could share. */
double otr_probe_random(int64_t i);

/* Release the vectors with free(u). */
otreg_status otr_probe_allocate(otr_probe *p);
/* The centre has a little mass at every site, so that the empty cells are checked too, unless the
 * objective declines that. */
otreg_status otr_probe_find_centre(otr_probe *p);
/* Scales s, and its product, so that u + s and u - s are controls. */
void otr_probe_scale_direction(otr_probe *p);
/* Turns the relative changes in s into changes of mass that sum to 0, and scales them. */
void otr_probe_project_direction(otr_probe *p);
/* Sets a pseudo-random s, the same on every run and for any partition. */
void otr_probe_random_direction(otr_probe *p);
/* At u + width s. */
otreg_status otr_probe_evaluate(otr_probe *p, double width, double *g, double *gradient,
                                bool *done);

#endif
