/* The caller's derivatives against central differences, at true controls. */
#include "solver/solver.h"

#include "transport/transport.h"

#include <float.h>
#include <math.h>

static const double good_enough = 1e-7;
enum { N_WIDTHS = 5 };

typedef struct probe {
    otreg_solver *solver;
    double *u, *gradient; /* the centre */
    double g;
    double *s;       /* sums to 0, and |s| <= u */
    double *product; /* the caller's H s */
    bool has_product;
    double *moved, *ahead, *behind;

    double gradient_error, hessian_error;
} probe;

/* Spread over [-1, 1) without a pattern that a mesh could share. */
static double scatter(int64_t i)
{
    uint64_t bits = ((uint64_t)i + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9U;
    return (double)(bits >> 11) * 0x1p-52 - 1;
}

/* The centre has a little mass at every site, so that the empty cells are checked too, unless the
 * objective declines that. */
static otreg_status find_centre(probe *p)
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

/* Scales s, and its product, so that u + s and u - s are controls. */
static void fit(probe *p)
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

/* Turns the relative changes in s into changes of mass. */
static void shape(probe *p)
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
    fit(p);
}

/* A solution of the Newton system gives a product: H (Theta step) = alpha (step - rhs). */
static otreg_status ask_newton_solve(probe *p)
{
    otreg_solver *solver = p->solver;
    otr_laplacian *laplacian = &solver->trial.laplacian;
    double alpha = solver->options.alpha;
    OTR_TRY(otr_transport_copy_laplacian(solver->transport, laplacian));
    for (int32_t i = 0; i < solver->n; i++) {
        p->ahead[i] = solver->size_squared * scatter(i);
    }
    OTR_TRY(otr_callbacks_newton_solve(&solver->callbacks, alpha, laplacian->theta, p->ahead,
                                       p->behind, &p->has_product));
    if (p->has_product) {
        otr_laplacian_apply(laplacian, -1 / alpha, p->behind, p->s);
        otr_vector_sum(solver->n, p->behind, -1, p->ahead, p->product);
        fit(p);
    }
    return OTREG_OK;
}

static otreg_status ask_hessian(probe *p)
{
    otr_hessian *hessian = &p->solver->hessian;
    if (otr_hessian_form_of(hessian) == OTR_HESSIAN_NEWTON_SOLVE) {
        return ask_newton_solve(p);
    }
    OTR_TRY(otr_hessian_load(hessian, p->u));
    return otr_hessian_apply(hessian, p->s, p->moved, p->product, &p->has_product);
}

static otreg_status evaluate_at(probe *p, double width, double *g, double *gradient, bool *done)
{
    otr_vector_sum(p->solver->n, p->u, width, p->s, p->moved);
    return otr_callbacks_objective(&p->solver->callbacks, p->moved, g, gradient, done);
}

/* What rounding explains is no error. */
static double relative(double error, double rounding, double size)
{
    return error > rounding ? (error - rounding) / size : 0;
}

/* A slope that is small by chance is measured against the one that its terms would make likely. */
static double slope_error(const probe *p, double difference, double width)
{
    int32_t n = p->solver->n;
    double mean = otr_space_dot(p->solver->space, p->gradient, p->u) / p->solver->total_mass;
    double slope = 0;
    double likely = 0;
    double size = fabs(p->g);
    for (int32_t i = 0; i < n; i++) {
        double term = (p->gradient[i] - mean) * p->s[i];
        slope += term;
        likely = hypot(likely, term);
        size += fabs(p->gradient[i]) * p->u[i];
    }
    return relative(fabs(difference - slope), 16 * DBL_EPSILON * size / width,
                    fmax(likely, fmax(fabs(slope), fabs(difference))));
}

static double product_error(probe *p, double width)
{
    int32_t n = p->solver->n;
    double *difference = p->ahead;
    otr_vector_add(n, -1, p->behind, difference);
    otr_vector_scale(n, 1 / (2 * width), difference);
    double size = fmax(otr_space_max_norm(p->solver->space, difference),
                       otr_space_max_norm(p->solver->space, p->product));
    otr_vector_add(n, -1, p->product, difference);
    return relative(otr_space_max_norm(p->solver->space, difference),
                    16 * DBL_EPSILON * otr_space_max_norm(p->solver->space, p->gradient) / width,
                    size);
}

/* Wide differences suffer from curvature and narrow ones from noise: the best width counts. */
static otreg_status compare(probe *p)
{
    double of_slope = INFINITY;
    double of_product = p->has_product ? INFINITY : 0;
    for (int count = 0; count < N_WIDTHS && fmax(of_slope, of_product) > good_enough; count++) {
        double width = 0.5 * pow(0.1, count);
        double ahead = 0;
        double behind = 0;
        bool done = false;
        OTR_TRY(evaluate_at(p, width, &ahead, p->ahead, &done));
        if (done) {
            OTR_TRY(evaluate_at(p, -width, &behind, p->behind, &done));
        }
        if (done) {
            of_slope = fmin(of_slope, slope_error(p, (ahead - behind) / (2 * width), width));
            of_product = fmin(of_product, product_error(p, width));
        }
    }
    if (isinf(of_slope)) {
        return otr_callbacks_no_shorter_step(&p->solver->callbacks,
                                             "beside the transport's masses");
    }
    p->gradient_error = fmax(p->gradient_error, of_slope);
    p->hessian_error = fmax(p->hessian_error, of_product);
    return OTREG_OK;
}

/* One direction is rough, and meets an error anywhere. The other follows the gradient. */
static otreg_status run_probes(probe *p, bool with_hessian)
{
    int32_t n = p->solver->n;
    OTR_TRY(find_centre(p));
    for (int32_t i = 0; i < n; i++) {
        p->s[i] = scatter(p->solver->space->first + i);
    }
    shape(p);
    if (with_hessian && otr_space_max_norm(p->solver->space, p->s) > 0) {
        OTR_TRY(ask_hessian(p));
        if (!p->has_product) {
            p->solver->callbacks.code = p->solver->callbacks.declined_with;
            return OTR_FAIL(OTREG_ERROR_CALLBACK,
                            "the Hessian's callback declined, or gave a NaN or an infinity");
        }
    }
    OTR_TRY(compare(p));
    p->has_product = false;
    otr_vector_copy(n, p->gradient, p->s);
    shape(p);
    return compare(p);
}

typedef struct errors {
    double *gradient, *hessian;
} errors;

static otreg_status check(otreg_solver *solver, void *context)
{
    const errors *wanted = context;
    probe p = {.solver = solver};
    OTR_TRY(otr_allocate_vectors(
        solver->space, "the check of the derivatives", 7,
        (double **[]){&p.u, &p.gradient, &p.s, &p.product, &p.moved, &p.ahead, &p.behind}));
    bool has_hessian = otr_hessian_form_of(&solver->hessian) != OTR_HESSIAN_NONE;
    otreg_status status = run_probes(&p, wanted->hessian && has_hessian);
    free(p.u);
    if (status == OTREG_OK) {
        *wanted->gradient = p.gradient_error;
        if (wanted->hessian) {
            *wanted->hessian = p.hessian_error;
        }
    }
    return status;
}

otreg_status otreg_solver_check_derivatives(otreg_solver *solver, double *gradient_error,
                                            double *hessian_error)
{
    OTR_REQUIRE(gradient_error);
    return otr_solver_run(solver, check, &(errors){gradient_error, hessian_error});
}
