/* Conjugate directions V with their images Z = H V, so that V' Z = I. */
#ifndef OTR_SOLVER_MODEL_SECANTS_H
#define OTR_SOLVER_MODEL_SECANTS_H

#include "solver/model/basis.h"

typedef struct otr_secants {
    otr_basis v, z;
} otr_secants;

/* Leaves it empty, and fit for use. */
void otr_secants_release(otr_secants *secants);

/* x += V c and y += Z c; either may be NULL. `scratch` is one vector. */
void otr_secants_add_to(otr_secants *secants, const double *c, double *x, double *y,
                        double *scratch);

/* Turns s and y = H s into the next pair of columns, unless no curvature is left in them. */
otreg_status otr_secants_append(otr_secants *secants, double *s, double *y, double *scratch,
                                bool *appended);

#endif
