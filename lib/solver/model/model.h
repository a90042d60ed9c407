/* What has been learnt of the Hessian of g: H is about Z Z', which is never indefinite.
 * docs/methods.md derives the update. */
#ifndef OTR_SOLVER_MODEL_MODEL_H
#define OTR_SOLVER_MODEL_MODEL_H

#include "solver/model/basis.h"

typedef struct otr_model {
    otr_basis basis;
    int32_t max_directions;
    double drift;   /* the relative change of H seen so far; 0 while g looks quadratic */
    double dropped; /* about the greatest eigenvalue of H L that it cannot hold, once that shows */
    int32_t tested_at; /* its size at the last test of decay */

    double *gram; /* Z' L Z, packed */
    bool has_gram;
    int64_t gram_revision; /* that of its L */
    double *matrix;        /* room for 2 k^2 numbers, for the solves with the model */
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
/* Whether H has looked constant so far. */
bool otr_model_is_constant(const otr_model *model);
/* Whether what it cannot hold of H is too stiff to be left to damping. */
bool otr_model_is_outgrown(const otr_model *model, double alpha);

/* Makes Z Z' s = y, as far as that is convex. L ranks the directions if some must go. */
otreg_status otr_model_learn(otr_model *model, const otr_laplacian *laplacian, otr_secant secant);
/* The BFGS update for H v = z, where v.z = 1: Z becomes (I - z v') Z, and z is appended. */
otreg_status otr_model_bfgs_update(otr_model *model, const otr_laplacian *laplacian,
                                   const double *v, const double *z);
/* Each time that the model has doubled: sets `dropped` if its eigenvalues hardly decay, so that
 * more directions would not help. */
otreg_status otr_model_test_decay(otr_model *model, const otr_laplacian *laplacian);
/* Keeps the leading directions of Z Z' L; fewer than it has. */
otreg_status otr_model_compress(otr_model *model, const otr_laplacian *laplacian, int32_t n_kept);

#endif
