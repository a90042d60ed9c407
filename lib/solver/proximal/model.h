/* What has been learnt of the Hessian of g: H is about Z Z', which is never indefinite.
 * docs/methods.md derives the update. */
#ifndef OTR_SOLVER_PROXIMAL_MODEL_H
#define OTR_SOLVER_PROXIMAL_MODEL_H

#include "solver/proximal/basis.h"

typedef struct otr_model {
    otr_basis basis;
    int32_t max_directions;
    double drift;   /* the relative change of H seen so far; 0 while g looks quadratic */
    double dropped; /* the greatest eigenvalue of Z' L Z that the last compression has dropped */

    double *gram; /* Z' L Z, packed */
    bool has_gram;
    int64_t gram_revision; /* that of its L */
    double *matrix;        /* as much room again, for whoever needs it */
    size_t gram_capacity, matrix_capacity;
} otr_model;

/* A change s of the control, and the change y of the gradient that comes with it. */
typedef struct otr_secant {
    const double *s;
    double *y;         /* is overwritten */
    double negligible; /* an error in y below this is not worth a direction */
    double *scratch;   /* one vector */
} otr_secant;

/* Leaves it empty, and fit for use. */
void otr_model_forget(otr_model *model);
const double *otr_model_gram(otr_model *model, const otr_laplacian *laplacian);
void otr_model_note_drift(otr_model *model, double drift);

/* Makes Z Z' s = y, as far as that is convex. L ranks the directions if some must go. */
otreg_status otr_model_learn(otr_model *model, const otr_laplacian *laplacian, otr_secant secant);
/* Keeps the leading directions of Z Z' L; fewer than it has. */
otreg_status otr_model_compress(otr_model *model, const otr_laplacian *laplacian, int32_t n_kept);

#endif
