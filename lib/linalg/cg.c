#include "linalg/cg.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/vector.h"

static otreg_status iterate(const otr_cg_system *system, double *x, double *residual, double *work)
{
    int32_t n = system->n;
    double *p = work;
    double *lp = p + n;
    double *image = lp + n;

    otr_vector_copy(n, residual, p);
    system->apply_l(system->context, p, lp);
    double square = otr_vector_dot(n, p, lp);
    double goal = system->tolerance * system->tolerance * square;
    for (int32_t step = 0; step < system->max_steps && square > goal; step++) {
        bool done = true;
        OTR_TRY(system->apply_h(system->context, lp, image, &done));
        if (!done) {
            break;
        }
        otr_vector_add(n, 1, p, image);
        double curvature = otr_vector_dot(n, lp, image);
        if (!(curvature > 0)) {
            break;
        }
        otr_vector_add(n, square / curvature, p, x);
        otr_vector_add(n, -square / curvature, image, residual);

        double before = square;
        system->apply_l(system->context, residual, image);
        square = otr_vector_dot(n, residual, image);
        otr_vector_sum(n, residual, square / before, p, p);
        otr_vector_sum(n, image, square / before, lp, lp);
    }
    return OTREG_OK;
}

otreg_status otr_cg_solve(const otr_cg_system *system, const double *b, double *x, double *residual)
{
    double *work = OTR_ALLOCATE(double, 3 * (size_t)system->n);
    if (!work) {
        return OTR_NO_MEMORY("conjugate gradients");
    }
    otr_vector_zero(system->n, x);
    otr_vector_copy(system->n, b, residual);
    otreg_status status = iterate(system, x, residual, work);
    free(work);
    return status;
}
