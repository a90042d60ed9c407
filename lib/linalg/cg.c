#include "linalg/cg.h"

#include "linalg/work_vectors.h"

static otreg_status iterate(const otr_cg_system *system, double *x, double *residual,
                            double *const work[3])
{
    int32_t n = system->space->n;
    double *p = work[0];
    double *lp = work[1];
    double *image = work[2];

    otr_vector_copy(n, residual, p);
    system->apply_l(system->context, p, lp);
    double square = otr_space_dot(system->space, p, lp);
    double goal = system->tolerance * system->tolerance * square;
    for (int32_t step = 0; step < system->max_steps && square > goal; step++) {
        bool done = true;
        OTR_TRY(system->apply_h(system->context, lp, image, &done));
        if (!done) {
            break;
        }
        otr_vector_add(n, 1, p, image);
        double curvature = otr_space_dot(system->space, lp, image);
        if (!(curvature > 0)) {
            break;
        }
        otr_vector_add(n, square / curvature, p, x);
        otr_vector_add(n, -square / curvature, image, residual);

        double before = square;
        system->apply_l(system->context, residual, image);
        square = otr_space_dot(system->space, residual, image);
        otr_vector_sum(n, residual, square / before, p, p);
        otr_vector_sum(n, image, square / before, lp, lp);
    }
    return OTREG_OK;
}

otreg_status otr_cg_solve(const otr_cg_system *system, const double *b, double *x, double *residual)
{
    double *work[3];
    OTR_TRY(otr_allocate_vectors(system->space, "conjugate gradients", 3,
                                 (double **[]){&work[0], &work[1], &work[2]}));
    otr_vector_zero(system->space->n, x);
    otr_vector_copy(system->space->n, b, residual);
    otreg_status status = iterate(system, x, residual, work);
    free(work[0]);
    return status;
}
