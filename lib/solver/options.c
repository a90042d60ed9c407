/* The solver's setters. */
#include "solver/solver.h"

#include "base/fenv.h"
#include <math.h>
#include <stdlib.h>

/* Their squares are doubles. */
static const double least_alpha = 1e-150, greatest_alpha = 1e150;

/* This part of the resolution stands for an empty cell in the entropy's slope. */
static const double unresolved = 1e-3;

static const int64_t default_model_bytes = INT64_C(1) << 31;
enum { LEAST_DEFAULT_DIRECTIONS = 32 };
/* The largest n whose square is an int32_t. */
enum { MAX_DENSE_SITES = 46340 };

/* After a change of the problem or the method, the next solve starts afresh. */
static otreg_status invalidate_state(otreg_solver *solver)
{
    solver->state.in_progress = false;
    return OTREG_OK;
}

static otreg_status check_not_negative(const char *name, double value)
{
    if (!(value >= 0 && isfinite(value))) {
        return OTR_REFUSE("%s is %g, but must be finite and not negative", name, value);
    }
    return OTREG_OK;
}

static otreg_status check_given_alike(const otreg_solver *solver, bool is_given)
{
    return otr_space_check_same(solver->space, "whether the callback is given", is_given);
}

static otreg_status check_serial_form(const otreg_solver *solver, bool is_given, const char *form)
{
    return otr_space_any(solver->space, is_given) ? otr_space_check_serial(solver->space, form)
                                                  : OTREG_OK;
}

otreg_status otreg_solver_set_hessian_product(otreg_solver *solver,
                                              otreg_hessian_product_fn product)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(check_given_alike(solver, product));
    solver->callbacks.product = product;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_hessian_approximation(otreg_solver *solver,
                                                    otreg_hessian_product_fn product)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(check_given_alike(solver, product));
    if (product != solver->callbacks.approximation) {
        otr_solver_forget(solver); /* the model is one of the approximation */
    }
    solver->callbacks.approximation = product;
    return OTREG_OK;
}

otreg_status otreg_solver_set_hessian_diagonal(otreg_solver *solver,
                                               otreg_hessian_diagonal_fn diagonal)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(check_given_alike(solver, diagonal));
    solver->callbacks.matrix[OTR_HESSIAN_DIAGONAL] = diagonal;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_hessian_dense(otreg_solver *solver, otreg_hessian_matrix_fn dense)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(check_serial_form(solver, dense, "a dense Hessian"));
    if (dense && solver->n > MAX_DENSE_SITES) {
        return OTR_REFUSE("a dense Hessian is for at most %d sites, not %d: give its products",
                          MAX_DENSE_SITES, solver->n);
    }
    solver->callbacks.matrix[OTR_HESSIAN_DENSE] = dense;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_hessian_sparse(otreg_solver *solver, const int32_t *row_start,
                                             const int32_t *columns, otreg_hessian_matrix_fn sparse)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(check_serial_form(solver, sparse, "a sparse Hessian"));
    if (sparse) {
        OTR_TRY(otr_hessian_set_pattern(&solver->hessian, row_start, columns));
    }
    solver->callbacks.matrix[OTR_HESSIAN_SPARSE] = sparse;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_newton_solve(otreg_solver *solver, otreg_newton_solve_fn solve)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(check_serial_form(solver, solve, "a Newton solve by callback"));
    solver->callbacks.newton_solve = solve;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_curvature(otreg_solver *solver, otreg_curvature curvature)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "curvature", curvature));
    OTR_TRY(otr_check_count("curvature", (int)curvature, OTREG_CURVATURE_ANY,
                            OTREG_CURVATURE_QUADRATIC));
    solver->options.curvature = curvature;
    return OTREG_OK;
}

otreg_status otreg_solver_set_method(otreg_solver *solver, otreg_method method)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "method", method));
    OTR_TRY(otr_check_count("method", (int)method, OTREG_METHOD_AUTO, otr_last_method()));
    solver->options.method = method;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_step_size(otreg_solver *solver, double tau)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "tau", tau));
    OTR_TRY(check_not_negative("the step size tau", tau));
    solver->options.step_size = tau;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_alpha(otreg_solver *solver, double alpha)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "alpha", alpha));
    if (!(alpha >= least_alpha && alpha <= greatest_alpha)) {
        return OTR_REFUSE("alpha is %g, but must be positive, from %g to %g", alpha, least_alpha,
                          greatest_alpha);
    }
    solver->terms.alpha = alpha;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_bounds(otreg_solver *solver, const double *lower, const double *upper)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    otr_mass_bounds bounds = {0};
    if (otr_space_any(solver->space, lower || upper)) {
        OTR_TRY(otr_mass_bounds_init(&bounds, solver->space, solver->total_mass, lower, upper));
    }
    free(solver->terms.bounds.lower);
    solver->terms.bounds = bounds;
    solver->new_terms = true;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_penalty(otreg_solver *solver, double coefficient, double exponent,
                                      const double *volumes)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "coefficient", coefficient));
    OTR_TRY(check_not_negative("coefficient", coefficient));
    otr_penalty penalty = {.least_mass =
                               unresolved * otr_least_resolution(solver->space, &solver->terms)};
    if (coefficient > 0) {
        OTR_TRY(otr_penalty_init(&penalty, solver->space, coefficient, exponent, volumes));
    }
    free(solver->terms.penalty.volumes);
    solver->terms.penalty = penalty;
    solver->new_terms = true;
    return invalidate_state(solver);
}

otreg_status otreg_solver_set_tolerance(otreg_solver *solver, double tolerance)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "tolerance", tolerance));
    if (!(tolerance > 0 && isfinite(tolerance))) {
        return OTR_REFUSE("tolerance is %g, but must be finite and positive", tolerance);
    }
    solver->options.tolerance = tolerance;
    return OTREG_OK;
}

otreg_status otreg_solver_set_gap_tolerance(otreg_solver *solver, double tolerance)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "tolerance", tolerance));
    OTR_TRY(check_not_negative("tolerance", tolerance));
    solver->options.gap_tolerance = tolerance;
    return OTREG_OK;
}

otreg_status otreg_solver_set_relative_gap_tolerance(otreg_solver *solver, double tolerance)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "tolerance", tolerance));
    OTR_TRY(check_not_negative("tolerance", tolerance));
    solver->options.relative_gap_tolerance = tolerance;
    return OTREG_OK;
}

otreg_status otreg_solver_set_max_iterations(otreg_solver *solver, int32_t n)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "n", n));
    OTR_TRY(otr_check_count("the number of iterations n", n, 0, INT32_MAX));
    solver->options.max_iterations = n;
    return OTREG_OK;
}

otreg_status otreg_solver_set_monitor(otreg_solver *solver, otreg_monitor_fn monitor, void *user)
{
    OTR_TRY(otr_solver_check_idle(solver));
    solver->callbacks.monitor = monitor;
    solver->callbacks.monitor_user = user;
    return OTREG_OK;
}

otreg_status otreg_solver_set_model_memory(otreg_solver *solver, int64_t bytes)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_space_check_same(solver->space, "bytes", (double)bytes));
    int64_t panel_bytes =
        (int64_t)otr_space_max(solver->space, solver->n) * (int64_t)sizeof(otr_panel_row);
    if (bytes != 0 && bytes < panel_bytes) {
        return OTR_REFUSE("bytes is %lld, but must be 0 or at least %lld, for %d directions",
                          (long long)bytes, (long long)panel_bytes, OTR_PANEL_WIDTH);
    }
    int64_t directions = (bytes ? bytes : default_model_bytes) / panel_bytes * OTR_PANEL_WIDTH;
    if (bytes == 0 && directions < LEAST_DEFAULT_DIRECTIONS) {
        directions = LEAST_DEFAULT_DIRECTIONS;
    }
    int32_t cap = directions < OTR_MAX_DIRECTIONS ? (int32_t)directions : OTR_MAX_DIRECTIONS;
    if (solver->model.basis.k > cap) {
        OTR_TRY(otr_model_compress(&solver->model, &solver->current.laplacian, cap));
    }
    if (solver->dual_lbfgs && cap != solver->model.max_directions) {
        otr_solver_forget(solver);
    }
    if (cap > solver->model.max_directions) {
        solver->model.dropped = 0;
    }
    otr_basis_trim(&solver->model.basis);
    solver->model.max_directions = cap;
    return OTREG_OK;
}

otreg_status otreg_solver_keep_model(otreg_solver *solver)
{
    OTR_TRY(otr_solver_check_idle(solver));
    solver->keep_model = true;
    return OTREG_OK;
}

otreg_status otreg_solver_forget_model(otreg_solver *solver)
{
    OTR_TRY(otr_solver_check_idle(solver));
    otr_solver_forget(solver);
    return OTREG_OK;
}
