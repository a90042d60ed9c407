#include "solver/support/rig.h"

#include "support/random.h"

#include <float.h>
#include <stdlib.h>

void dgesv_(const int *n, const int *nrhs, double *a, const int *lda, int *ipiv, double *b,
            const int *ldb, int *info);

static double *new_vector(const rig *r)
{
    return test_allocate((size_t)r->n, sizeof(double));
}

static int finish(rig *r, int code, double *value, double *results)
{
    return code == 0 && r->meddle ? r->meddle(r, value, results) : code;
}

static int checked_objective(int32_t n, const double *u, double *value, double *gradient,
                             void *user)
{
    rig *r = user;
    double total = 0;
    for (int32_t i = 0; i < n; i++) {
        total += u[i] >= 0 ? u[i] : NAN;
    }
    ASSERT_NEAR(total, r->total_mass, 1e-10 * r->total_mass);
    r->n_objectives++;
    int code = finish(r, r->g.objective(n, u, value, gradient, r->g.user), value, gradient);
    memcpy(r->latest, u, (size_t)n * sizeof *u);
    r->latest[0] = code == 0 ? u[0] : NAN;
    return code;
}

static rig *enter_hessian(const double *u, void *user)
{
    rig *r = user;
    for (int32_t i = 0; i < r->n; i++) {
        ASSERT_NEAR(u[i], r->latest[i], 0);
    }
    r->n_hessians++;
    return r;
}

static int checked_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    rig *r = enter_hessian(u, user);
    return finish(r, r->g.product(n, u, v, product, r->g.user), NULL, product);
}

static int checked_approximation(int32_t n, const double *u, const double *v, double *product,
                                 void *user)
{
    rig *r = enter_hessian(u, user);
    r->n_hessians--;
    r->n_approximations++;
    int code = r->g.product(n, u, v, product, r->g.user);
    for (int32_t i = 0; i < n; i++) {
        product[i] *= r->distortion;
    }
    return code;
}

/* The sum of every `stride`th column of the Hessian, from `first`. */
static void sum_columns(const rig *r, int32_t first, int32_t stride, double *sum)
{
    double *v = new_vector(r);
    for (int32_t j = first; j < r->n; j += stride) {
        v[j] = 1;
    }
    r->g.product(r->n, r->latest, v, sum, r->g.user);
    free(v);
}

static int checked_diagonal(int32_t n, const double *u, double *diagonal, void *user)
{
    (void)n;
    rig *r = enter_hessian(u, user);
    sum_columns(r, 0, 1, diagonal);
    return finish(r, 0, NULL, diagonal);
}

static int checked_dense(int32_t n, const double *u, double *values, void *user)
{
    rig *r = enter_hessian(u, user);
    for (int32_t j = 0; j < n; j++) {
        sum_columns(r, j, n, values + j * n);
    }
    return finish(r, 0, NULL, values);
}

/* Entry (i, j) of a tridiagonal matrix is number 2 i + j. */
static int checked_tridiagonal(int32_t n, const double *u, double *values, void *user)
{
    rig *r = enter_hessian(u, user);
    double *sum = new_vector(r);
    for (int32_t first = 0; first < 3; first++) {
        sum_columns(r, first, 3, sum);
        for (int32_t j = first; j < n; j += 3) {
            for (int32_t i = j > 0 ? j - 1 : 0; i < n && i <= j + 1; i++) {
                values[2 * i + j] = sum[i];
            }
        }
    }
    free(sum);
    return finish(r, 0, NULL, values);
}

static int checked_solve(int32_t n, const double *u, double alpha, const int32_t *row_start,
                         const int32_t *columns, const double *theta, const double *rhs,
                         double *step, void *user)
{
    rig *r = enter_hessian(u, user);
    double *matrix = test_allocate((size_t)n * (size_t)n, sizeof *matrix);
    int *pivots = test_allocate((size_t)n, sizeof *pivots);
    for (int32_t j = 0; j < n; j++) {
        memset(step, 0, (size_t)n * sizeof *step);
        for (int32_t entry = row_start[j]; entry < row_start[j + 1]; entry++) {
            step[columns[entry]] = -theta[entry] / alpha;
        }
        r->g.product(n, u, step, matrix + j * n, r->g.user);
        matrix[j * n + j] += 1;
    }
    memcpy(step, rhs, (size_t)n * sizeof *step);
    int info = 0;
    dgesv_(&n, &(int){1}, matrix, &n, pivots, step, &n, &info);
    free(matrix);
    free(pivots);
    return finish(r, info, NULL, step);
}

rig *rig_create(otreg_prior *prior, int32_t n, const double *sites, double alpha, callbacks g)
{
    rig *r = test_allocate(1, sizeof *r);
    *r = (rig){.n = n, .alpha = alpha, .tolerance = 1e-6, .g = g};
    r->latest = new_vector(r);
    ASSERT_OK(otreg_prior_get_mass(prior, &r->total_mass));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &r->transport));
    ASSERT_OK(otreg_solver_create(r->transport, alpha, checked_objective, r, &r->solver));
    otreg_prior_destroy(prior);
    return r;
}

void rig_destroy(rig *r)
{
    otreg_transport_destroy(r->transport);
    otreg_solver_destroy(r->solver);
    free(r->latest);
    free(r->lower);
    free(r->upper);
    free(r->volumes);
    free(r);
}

otreg_prior *square_prior(void)
{
    otreg_prior *prior = NULL;
    ASSERT_OK(otreg_prior_create_polygon(4, (double[]){-1, -1, 1, -1, 1, 1, -1, 1}, 1, &prior));
    return prior;
}

double *grid_sites(int32_t side)
{
    double *sites = test_allocate(2 * (size_t)side * (size_t)side, sizeof *sites);
    double *next = sites;
    for (int32_t row = 0; row < side; row++) {
        for (int32_t column = 0; column < side; column++) {
            *next++ = (2.0 * column + 1) / side - 1;
            *next++ = (2.0 * row + 1) / side - 1;
        }
    }
    return sites;
}

static void set_tridiagonal(rig *r, otreg_hessian_matrix_fn fill)
{
    int32_t *row_start = test_allocate((size_t)r->n + 1, sizeof *row_start);
    int32_t *columns = test_allocate(3 * (size_t)r->n, sizeof *columns);
    for (int32_t i = 0; i < r->n; i++) {
        for (int32_t j = i > 0 ? i - 1 : 0; j < r->n && j <= i + 1; j++) {
            columns[2 * i + j] = j;
            row_start[i + 1] = 2 * i + j + 1;
        }
    }
    ASSERT_OK(otreg_solver_set_hessian_sparse(r->solver, row_start, columns, fill));
    free(row_start);
    free(columns);
}

void rig_set(rig *r, otreg_method method, form hessian)
{
    otreg_solver *s = r->solver;
    ASSERT_OK(otreg_solver_set_method(s, method));
    ASSERT_OK(
        otreg_solver_set_hessian_product(s, hessian == FORM_PRODUCTS ? checked_product : NULL));
    ASSERT_OK(otreg_solver_set_hessian_dense(s, hessian == FORM_DENSE ? checked_dense : NULL));
    ASSERT_OK(otreg_solver_set_newton_solve(s, hessian == FORM_OWN_SOLVE ? checked_solve : NULL));
    ASSERT_OK(
        otreg_solver_set_hessian_diagonal(s, hessian == FORM_DIAGONAL ? checked_diagonal : NULL));
    set_tridiagonal(r, hessian == FORM_TRIDIAGONAL ? checked_tridiagonal : NULL);
}

void rig_set_alpha(rig *r, double alpha)
{
    ASSERT_OK(otreg_solver_set_alpha(r->solver, alpha));
    r->alpha = alpha;
}

static void replace(const rig *r, double **copy, const double *values)
{
    free(*copy);
    *copy = values ? memcpy(new_vector(r), values, (size_t)r->n * sizeof *values) : NULL;
}

void rig_set_bounds(rig *r, const double *lower, const double *upper)
{
    ASSERT_OK(otreg_solver_set_bounds(r->solver, lower, upper));
    replace(r, &r->lower, lower);
    replace(r, &r->upper, upper);
}

void rig_set_penalty(rig *r, double coefficient, double exponent, const double *volumes)
{
    ASSERT_OK(otreg_solver_set_penalty(r->solver, coefficient, exponent, volumes));
    r->coefficient = coefficient;
    r->exponent = exponent;
    replace(r, &r->volumes, volumes);
}

void rig_set_approximation(rig *r, double distortion)
{
    ASSERT_OK(otreg_solver_set_hessian_approximation(r->solver, checked_approximation));
    r->distortion = distortion;
}

void rig_set_random_weights(rig *r, double size, uint64_t seed)
{
    double *psi = new_vector(r);
    for (int32_t i = 0; i < r->n; i++) {
        psi[i] = random_real(&seed, -size, size);
    }
    ASSERT_OK(otreg_transport_set_weights(r->transport, psi));
    free(psi);
}

int64_t rig_calls(const rig *r)
{
    return r->n_objectives + r->n_hessians;
}

int64_t rig_count(const rig *r, otreg_count what)
{
    int64_t count = -1;
    ASSERT_OK(otreg_solver_get_count(r->solver, what, &count));
    return count;
}

double *rig_masses(const rig *r)
{
    double *u = new_vector(r);
    ASSERT_OK(otreg_transport_get_masses(r->transport, u));
    return u;
}

double *rig_weights(const rig *r)
{
    double *psi = new_vector(r);
    ASSERT_OK(otreg_transport_get_weights(r->transport, psi));
    return psi;
}

double rig_objective(const rig *r)
{
    double *u = rig_masses(r);
    double *gradient = new_vector(r);
    double value = 0;
    double cost = 0;
    ck_assert_int_eq(r->g.objective(r->n, u, &value, gradient, r->g.user), 0);
    ASSERT_OK(otreg_transport_get_cost(r->transport, &cost));
    for (int32_t i = 0; r->volumes && i < r->n; i++) {
        double s = u[i] / r->volumes[i];
        double f = s == 0             ? 0
                   : r->exponent == 1 ? s * log(s)
                                      : pow(s, r->exponent) / (r->exponent - 1);
        value += r->coefficient * r->volumes[i] * f;
    }
    free(u);
    free(gradient);
    return value + r->alpha / 2 * cost;
}

static double penalty_slope(const rig *r, int32_t i, double mass)
{
    double m = r->exponent;
    double s = mass / r->volumes[i];
    return s < 0 || (s == 0 && m == 1)
               ? -INFINITY
               : r->coefficient * (m == 1 ? log(s) + 1 : m * pow(s, m - 1) / (m - 1));
}

static double resolution(const rig *r, int32_t i, double psi)
{
    const int32_t *row_start, *columns;
    const double *theta;
    ASSERT_OK(otreg_transport_get_theta(r->transport, &row_start, &columns, &theta));
    double degree = 0;
    for (int32_t entry = row_start[i]; entry < row_start[i + 1]; entry++) {
        degree += columns[entry] != i ? theta[entry] : 0;
    }
    return r->total_mass *
           fmin(1e-10 / r->n + 1e-14 + 32 * DBL_EPSILON * fabs(psi) * degree / r->total_mass,
                2e-7 / r->n);
}

/* Of the residuals at the masses within the resolution, the nearest to 0. */
static double with_penalty(const rig *r, int32_t i, double mass, double psi, double residual)
{
    double mean = r->total_mass / r->n;
    double width = mass < 1e-3 * mean ? resolution(r, i, psi) : 0;
    double low = residual + penalty_slope(r, i, mass - width) / r->alpha;
    double high = residual + penalty_slope(r, i, mass + width) / r->alpha;
    return fmax(low, fmin(high, 0));
}

static double site_error(const rig *r, int32_t i, double mass, double residual)
{
    double slack = 1e-6 * r->total_mass / r->n;
    double above_lower = r->lower && r->lower[i] > 0 ? mass - r->lower[i] : INFINITY;
    double below_upper = r->upper ? r->upper[i] - mass : INFINITY;
    if (above_lower < -slack || below_upper < -slack) {
        return INFINITY;
    }
    return (residual > 0 ? above_lower : below_upper) <= slack ? 0 : fabs(residual);
}

double rig_optimality_error(const rig *r)
{
    double *u = rig_masses(r);
    double *psi = rig_weights(r);
    double *gradient = new_vector(r);
    double value = 0;
    ck_assert_int_eq(r->g.objective(r->n, u, &value, gradient, r->g.user), 0);
    double most = 0;
    for (int32_t i = 0; i < r->n; i++) {
        double residual = gradient[i] / r->alpha + psi[i] / 2;
        most = fmax(most,
                    site_error(r, i, u[i],
                               r->volumes ? with_penalty(r, i, u[i], psi[i], residual) : residual));
    }
    free(u);
    free(psi);
    free(gradient);
    return most;
}

void rig_assert_solves(rig *r)
{
    ASSERT_OK(otreg_solver_solve(r->solver));
    ASSERT_NEAR(rig_optimality_error(r), 0, r->tolerance);
    double reported = NAN;
    ASSERT_OK(otreg_solver_get_objective(r->solver, &reported));
    ASSERT_NEAR(reported, rig_objective(r), 1e-12 * fabs(reported));
}
