#include "solver/finite_differences.h"

#include <math.h>

/* Noise is measured over a width whose square is far below the least noise that counts. */
static const double noise_width = 3e-7, least_noise = 1e-11;
/* A step of this width makes an iterative solver start afresh. */
static const double detour = 0.01;

otreg_status otr_probe_allocate(otr_probe *p)
{
    return otr_allocate_vectors(
        p->solver->space, "the check of the derivatives", 7,
        (double **[]){&p->u, &p->gradient, &p->s, &p->product, &p->moved, &p->ahead, &p->behind});
}

double otr_probe_random(int64_t i)
{
    uint64_t bits = ((uint64_t)i + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9U;
    return (double)(bits >> 11) * 0x1p-52 - 1;
}

otreg_status otr_probe_find_centre(otr_probe *p)
{
    otreg_solver *solver = p->solver;
    static const double spread[] = {0.1, 1e-3, 0};
    for (size_t attempt = 0; attempt < sizeof spread / sizeof *spread; attempt++) {
        bool done = false;
        OTR_TRY(otreg_transport_get_masses(solver->transport, p->u));
        for (int32_t i = 0; i < solver->n; i++) {
            p->u[i] += spread[attempt] * (solver->mean_mass - p->u[i]);
        }
        OTR_TRY(otr_callbacks_objective(&solver->callbacks, p->u, &p->g, p->gradient, &done));
        if (done) {
            return OTREG_OK;
        }
    }
    return otr_callbacks_no_shorter_step(&solver->callbacks, "at the transport's masses");
}

void otr_probe_scale_direction(otr_probe *p)
{
    int32_t n = p->solver->n;
    double most = 0;
    for (int32_t i = 0; i < n; i++) {
        most = p->s[i] != 0 ? fmax(most, fabs(p->s[i]) / p->u[i]) : most;
    }
    most = otr_space_max(p->solver->space, most);
    if (most > 0) {
        otr_vector_scale(n, 1 / most, p->s);
        otr_vector_scale(n, 1 / most, p->product);
    }
}

void otr_probe_project_direction(otr_probe *p)
{
    int32_t n = p->solver->n;
    for (int pass = 0; pass < 2; pass++) { /* the second removes the rounding of the first */
        double mean = otr_space_dot(p->solver->space, p->s, p->u) / p->solver->total_mass;
        for (int32_t i = 0; i < n; i++) {
            p->s[i] -= mean;
        }
    }
    for (int32_t i = 0; i < n; i++) {
        p->s[i] *= p->u[i];
    }
    otr_probe_scale_direction(p);
}

void otr_probe_random_direction(otr_probe *p)
{
    for (int32_t i = 0; i < p->solver->n; i++) {
        p->s[i] = otr_probe_random(p->solver->space->first + i);
    }
    otr_probe_project_direction(p);
}

otreg_status otr_probe_evaluate(otr_probe *p, double width, double *g, double *gradient, bool *done)
{
    otr_vector_sum(p->solver->n, p->u, width, p->s, p->moved);
    return otr_callbacks_objective(&p->solver->callbacks, p->moved, g, gradient, done);
}

/* Over so narrow a width, a second difference of the gradient is all noise. A detour first keeps an
 * iterative solver from giving its last answer again. */
static otreg_status measure_noise(otr_probe *p, double *noise)
{
    otreg_solver *solver = p->solver;
    const otr_iterate *current = &solver->current;
    otr_vector_copy(solver->n, current->u, p->u);
    otr_probe_random_direction(p);
    bool done = false;
    OTR_TRY(otr_probe_evaluate(p, detour, &p->g, p->ahead, &done));
    OTR_TRY(otr_probe_evaluate(p, noise_width, &p->g, p->ahead, &done));
    if (done) {
        OTR_TRY(otr_probe_evaluate(p, -noise_width, &p->g, p->behind, &done));
    }
    for (int32_t i = 0; done && i < solver->n; i++) {
        p->gradient[i] = (p->ahead[i] + p->behind[i]) / 2 - current->gradient[i];
    }
    double size = otr_space_max_norm(solver->space, p->gradient);
    bool is_rounding = size <= least_noise * otr_space_max_norm(solver->space, current->gradient);
    *noise = is_rounding ? 0 : size / current->alpha;
    return OTREG_OK;
}

otreg_status otr_solver_probe_noise(otreg_solver *solver, double *noise)
{
    otr_probe p = {.solver = solver};
    OTR_TRY(otr_probe_allocate(&p));
    otreg_status status = measure_noise(&p, noise);
    free(p.u);
    return status;
}
