/* The caller's derivatives against central differences, taken between controls
 * (finite_differences.h). */
#include "solver/finite_differences.h"

#include <float.h>
#include <math.h>

/* Each width is a tenth of the last, until the error is this small. */
static const double good_enough = 1e-7;
enum { N_WIDTHS = 5 };
/* The rounding that is allowed in a value of g or of its gradient, relative to its size. */
static const double rounding = 2 * DBL_EPSILON;
/* Rounding above this part of a derivative hides the errors that matter. */
static const double most_rounding = 1e-3;
/* An error of this many times the rounding would show at the next width too. */
static const double evident = 20;

/* A relative error, and by how much rounding may have changed it. */
typedef struct finding {
    double error, rounding;
} finding;

typedef struct findings {
    finding of_gradient, of_hessian;
} findings;

/* A solution of the Newton system gives a product: H (Theta step) = alpha (step - rhs). */
static otreg_status ask_newton_solve(otr_probe *p)
{
    otreg_solver *solver = p->solver;
    otr_laplacian *laplacian = &solver->trial.laplacian;
    double alpha = solver->terms.alpha;
    OTR_TRY(otr_transport_copy_laplacian(solver->transport, laplacian));
    for (int32_t i = 0; i < solver->n; i++) {
        p->ahead[i] = solver->size_squared * otr_probe_random(i);
    }
    OTR_TRY(otr_callbacks_newton_solve(&solver->callbacks, alpha, laplacian->theta, p->ahead,
                                       p->behind, &p->has_product));
    if (p->has_product) {
        otr_laplacian_apply(laplacian, -1 / alpha, p->behind, p->s);
        otr_vector_sum(solver->n, p->behind, -1, p->ahead, p->product);
        otr_probe_scale_direction(p);
    }
    return OTREG_OK;
}

static otreg_status ask_hessian(otr_probe *p)
{
    otr_hessian *hessian = &p->solver->hessian;
    if (otr_hessian_form_of(hessian) == OTR_HESSIAN_NEWTON_SOLVE) {
        return ask_newton_solve(p);
    }
    OTR_TRY(otr_hessian_load(hessian));
    return otr_hessian_apply(hessian, p->s, p->moved, p->product, &p->has_product);
}

/* Where neither the claim nor the difference stands out from rounding, the derivative only needs to
 * be small relative to that of the transport cost. */
static finding relative(finding absolute, double claim, double claim_rounding, double difference,
                        double of_cost)
{
    double size = fmax(claim, difference);
    size = claim <= claim_rounding && difference <= absolute.rounding ? fmax(size, of_cost) : size;
    return size > 0 ? (finding){absolute.error / size, absolute.rounding / size} : (finding){0};
}

/* A slope that is small by chance is measured against the one that its terms would make likely. */
static finding slope_error(otr_probe *p, double difference, double width)
{
    const otreg_solver *solver = p->solver;
    double mean = otr_space_dot(solver->space, p->gradient, p->u) / solver->total_mass;
    double slope_of_cost = solver->terms.alpha * solver->size_squared;
    double unit = fmax(otr_space_max_norm(solver->space, p->gradient), slope_of_cost);
    enum { SLOPE, SQUARES, LENGTH, SIZE, N_SUMS };
    double sums[N_SUMS] = {0};
    for (int32_t i = 0; i < solver->n; i++) {
        double term = (p->gradient[i] - mean) * p->s[i];
        sums[SLOPE] += term;
        sums[SQUARES] += pow(term / unit / solver->mean_mass, 2);
        sums[LENGTH] += p->s[i] * p->s[i];
        sums[SIZE] += fabs(p->gradient[i]) * p->u[i];
    }
    otr_space_reduce(solver->space, OTR_SUM, N_SUMS, sums);
    double likely = sqrt(sums[SQUARES]) * solver->mean_mass * unit;
    finding found = {fabs(difference - sums[SLOPE]), rounding * (fabs(p->g) + sums[SIZE]) / width};
    return relative(found, fmax(likely, fabs(sums[SLOPE])), rounding * sums[SIZE], fabs(difference),
                    slope_of_cost * sqrt(sums[LENGTH]));
}

static finding product_error(otr_probe *p, double width)
{
    const otreg_solver *solver = p->solver;
    double *difference = p->ahead;
    otr_vector_add(solver->n, -1, p->behind, difference);
    otr_vector_scale(solver->n, 1 / (2 * width), difference);
    double size = otr_space_max_norm(solver->space, difference);
    otr_vector_add(solver->n, -1, p->product, difference);
    finding found = {otr_space_max_norm(solver->space, difference),
                     rounding * otr_space_max_norm(solver->space, p->gradient) / width};
    return relative(found, otr_space_max_norm(solver->space, p->product), 0, size,
                    solver->terms.alpha * solver->size_squared);
}

static double bound_of(finding found)
{
    return found.error + found.rounding;
}

static bool is_hidden(finding found)
{
    return found.rounding > most_rounding && found.error < evident * found.rounding;
}

static finding tighter(finding a, finding b)
{
    return bound_of(b) < bound_of(a) ? b : a;
}

/* An error that is evident outweighs one that is hidden, and that a small one. */
static finding worse(finding a, finding b)
{
    double of_a = is_hidden(a) ? evident * most_rounding : a.error;
    return (is_hidden(b) ? evident * most_rounding : b.error) > of_a ? b : a;
}

/* Wide differences suffer from curvature and narrow ones from rounding and noise. The width counts
 * that bounds the error best. */
static otreg_status compare(otr_probe *p, findings *found)
{
    finding of_slope = {INFINITY, 0};
    finding of_product = {p->has_product ? INFINITY : 0, 0};
    for (int count = 0; count < N_WIDTHS && fmax(of_slope.error, of_product.error) > good_enough;
         count++) {
        double width = 0.5 * pow(0.1, count);
        double ahead = 0;
        double behind = 0;
        bool done = false;
        OTR_TRY(otr_probe_evaluate(p, width, &ahead, p->ahead, &done));
        if (done) {
            OTR_TRY(otr_probe_evaluate(p, -width, &behind, p->behind, &done));
        }
        if (done) {
            of_slope = tighter(of_slope, slope_error(p, (ahead - behind) / (2 * width), width));
            of_product = tighter(of_product, product_error(p, width));
        }
    }
    if (isinf(of_slope.error)) {
        return otr_callbacks_no_shorter_step(&p->solver->callbacks,
                                             "beside the transport's masses");
    }
    found->of_gradient = worse(found->of_gradient, of_slope);
    found->of_hessian = worse(found->of_hessian, of_product);
    return OTREG_OK;
}

/* One direction is random, and meets an error anywhere. The other follows the gradient. */
static otreg_status run_probes(otr_probe *p, bool with_hessian, findings *found)
{
    int32_t n = p->solver->n;
    OTR_TRY(otr_probe_find_centre(p));
    otr_probe_random_direction(p);
    if (with_hessian && otr_space_max_norm(p->solver->space, p->s) > 0) {
        OTR_TRY(ask_hessian(p));
        if (!p->has_product) {
            p->solver->callbacks.code = p->solver->callbacks.declined_with;
            return OTR_FAIL(OTREG_ERROR_CALLBACK,
                            "the Hessian's callback declined, or gave a NaN or an infinity");
        }
    }
    OTR_TRY(compare(p, found));
    p->has_product = false;
    otr_vector_copy(n, p->gradient, p->s);
    otr_probe_project_direction(p);
    return compare(p, found);
}

typedef struct errors {
    double *gradient, *hessian;
} errors;

static otreg_status report(const findings *found, double g, const errors *wanted)
{
    bool hides_slope = is_hidden(found->of_gradient);
    *wanted->gradient = hides_slope ? INFINITY : found->of_gradient.error;
    if (wanted->hessian) {
        *wanted->hessian = is_hidden(found->of_hessian) ? INFINITY : found->of_hessian.error;
    }
    if (hides_slope) {
        return OTR_FAIL(OTREG_STALLED,
                        "the rounding of g = %.3g hides its slope, so the gradient cannot be "
                        "checked: take any large constant out of g",
                        g);
    }
    if (is_hidden(found->of_hessian)) {
        return OTR_FAIL(OTREG_STALLED,
                        "the rounding of the gradient hides its change, so the Hessian cannot be "
                        "checked: take any large linear part out of g");
    }
    return OTREG_OK;
}

static otreg_status check(otreg_solver *solver, void *context)
{
    const errors *wanted = context;
    otr_probe p = {.solver = solver};
    findings found = {0};
    OTR_TRY(otr_probe_allocate(&p));
    bool has_hessian = otr_hessian_form_of(&solver->hessian) != OTR_HESSIAN_NONE;
    otreg_status status =
        run_probes(&p, otr_space_any(solver->space, wanted->hessian) && has_hessian, &found);
    free(p.u);
    return status == OTREG_OK ? report(&found, p.g, wanted) : status;
}

otreg_status otr_solver_probe_gradient(otreg_solver *solver, double *error)
{
    otr_probe p = {.solver = solver};
    findings found = {0};
    OTR_TRY(otr_probe_allocate(&p));
    otr_solver_restore_weights(solver);
    otreg_status status = run_probes(&p, false, &found);
    free(p.u);
    *error = is_hidden(found.of_gradient) ? 0 : found.of_gradient.error;
    bool has_declined = status == OTREG_ERROR_CALLBACK && solver->callbacks.code >= 0;
    solver->callbacks.code = has_declined ? 0 : solver->callbacks.code;
    return has_declined ? OTREG_OK : status;
}

otreg_status otreg_solver_check_derivatives(otreg_solver *solver, double *gradient_error,
                                            double *hessian_error)
{
    OTR_REQUIRE(solver);
    OTR_TRY(otr_space_check_pointer(solver->space, "gradient_error", gradient_error));
    return otr_solver_run(solver, check, &(errors){gradient_error, hessian_error});
}
