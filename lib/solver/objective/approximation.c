#include "solver/objective/approximation.h"

void otr_approximation_release(otr_approximation *approximation)
{
    otr_secants_release(&approximation->secants);
    otr_iterate_release(&approximation->base);
    free(approximation->s);
    *approximation =
        (otr_approximation){.hessian = approximation->hessian, .secants = approximation->secants};
}

otreg_status otr_approximation_reserve(otr_approximation *approximation)
{
    const otr_site_space *space = approximation->hessian->callbacks->space;
    if (!approximation->base.psi) {
        OTR_TRY(otr_iterate_init(&approximation->base, space));
    }
    return approximation->s ? OTREG_OK
                            : otr_allocate_vectors(
                                  space, "the approximate Hessian", 4,
                                  (double **[]){&approximation->s, &approximation->across,
                                                &approximation->scratch, &approximation->start});
}

otreg_status otr_approximation_apply(otr_approximation *approximation, const double *x, double *y)
{
    otr_secants *secants = &approximation->secants;
    const otr_site_space *space = secants->v.space;
    double *across = approximation->across;
    double h[OTR_MAX_DIRECTIONS], c[OTR_MAX_DIRECTIONS];
    otr_basis_project(&secants->z, x, h);
    otr_basis_combine(&secants->v, NULL, h, across);
    otr_vector_sum(space->n, x, -1, across, across);
    otr_vector_zero(space->n, y);
    if (!approximation->has_failed && otr_space_max_norm(space, across) > 0) {
        bool done = false;
        OTR_TRY(otr_hessian_ask(approximation->hessian, true, across, approximation->scratch, y,
                                &done));
        approximation->has_failed = !done || otr_space_dot(space, across, y) < 0;
    }
    otr_basis_project(&secants->v, y, c);
    otr_vector_add(secants->v.k, -1, c, h);
    otr_secants_add_to(secants, h, NULL, y, approximation->scratch);
    return OTREG_OK;
}

otreg_status otr_approximation_evaluate(otr_approximation *approximation, otr_iterate *iterate)
{
    const otr_iterate *base = &approximation->base;
    double *s = approximation->s;
    otr_vector_sum(base->n, iterate->u, -1, base->u, s);
    OTR_TRY(otr_approximation_apply(approximation, s, iterate->gradient));
    iterate->g = base->g + otr_space_dot(base->space, s, base->gradient) +
                 otr_space_dot(base->space, s, iterate->gradient) / 2;
    otr_vector_add(base->n, 1, base->gradient, iterate->gradient);
    return OTREG_OK;
}
