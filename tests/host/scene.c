#include "scene.h"

#include <math.h>
#include <stddef.h>

static const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};

static int ramp(int32_t n, const double *points, double *density, void *user)
{
    (void)user;
    for (int32_t k = 0; k < n; k++) {
        density[k] = exp(points[2 * k] - points[2 * k + 1]);
    }
    return 0;
}

static otreg_status create_function_prior(otreg_prior **prior)
{
    otreg_prior *domain;
    *prior = NULL;
    otreg_status status = scene_create_prior(SCENE_NONCONVEX, &domain);
    if (status == OTREG_OK) {
        status = otreg_prior_create_function(domain, ramp, NULL, 0.5, prior);
    }
    otreg_prior_destroy(domain);
    return status;
}

otreg_status scene_create_prior(scene_prior kind, otreg_prior **prior)
{
    const double notched[] = {0, 0, 1, 0, 1, 1, 0.5, 0.4, 0, 1};
    const int32_t triangles[] = {0, 1, 2, 0, 3, 2};
    const double values[] = {1, 0, 3, 2, 0, 1};
    switch (kind) {
    case SCENE_CONVEX:
        return otreg_prior_create_polygon(4, square, 1, prior);
    case SCENE_NONCONVEX:
        return otreg_prior_create_polygon(5, notched, 1, prior);
    case SCENE_MESH:
        return otreg_prior_create_mesh(4, square, 2, triangles, values, prior);
    case SCENE_TRIANGLES:
        return otreg_prior_create_triangles(4, square, 2, triangles, values + 2, prior);
    case SCENE_IMAGE:
        return otreg_prior_create_image(3, 2, values, (double[]){0, 0, 1, 1}, prior);
    default:
        return create_function_prior(prior);
    }
}

void scene_place_sites(int32_t n, double *sites)
{
    for (int32_t i = 0; i < n; i++) {
        double radius = sqrt((i + 0.5) / n);
        sites[2 * i] = 0.7 + radius * cos(2.4 * i);
        sites[2 * i + 1] = 0.5 + radius * sin(2.4 * i);
    }
}

otreg_status scene_create_transport(const otreg_prior *prior, otreg_transport **transport)
{
    double sites[2 * SCENE_SITES];
    scene_place_sites(SCENE_SITES, sites);
    return otreg_transport_create(prior, SCENE_SITES, sites, transport);
}

void scene_fill_targets(const otreg_prior *prior, int32_t n, double *targets)
{
    double mass = NAN;
    otreg_prior_get_mass(prior, &mass);
    for (int32_t i = 0; i < n; i++) {
        targets[i] = i > 0 ? mass / (n - 1) : 0;
    }
}

static double curvature(int32_t i)
{
    return 1 + i % 3;
}

static int call_hook(void *user)
{
    scene_hook *hook = user;
    if (hook) {
        hook->n_calls++;
        hook->call(hook);
    }
    return 0;
}

int scene_objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        gradient[i] = curvature(i) * u[i];
        *g += gradient[i] * u[i] / 2;
    }
    return call_hook(user);
}

static int product(int32_t n, const double *u, const double *v, double *result, void *user)
{
    (void)u;
    for (int32_t i = 0; i < n; i++) {
        result[i] = curvature(i) * v[i];
    }
    return call_hook(user);
}

/* Also the entries of the sparse form. */
static int diagonal(int32_t n, const double *u, double *values, void *user)
{
    (void)u;
    for (int32_t i = 0; i < n; i++) {
        values[i] = curvature(i);
    }
    return call_hook(user);
}

static int dense(int32_t n, const double *u, double *values, void *user)
{
    (void)u;
    for (int32_t i = 0; i < n; i++) {
        values[i * n + i] = curvature(i);
    }
    return call_hook(user);
}

/* By Gauss-Seidel sweeps: the matrix is diagonally dominant. */
static int newton_solve(int32_t n, const double *u, double alpha, const int32_t *row_start,
                        const int32_t *columns, const double *theta, const double *rhs,
                        double *step, void *user)
{
    (void)u;
    for (int32_t i = 0; i < n; i++) {
        step[i] = 0;
    }
    for (int32_t visit = 0; visit < 200 * n; visit++) {
        int32_t i = visit % n;
        double sum = rhs[i];
        double pivot = 1;
        for (int32_t k = row_start[i]; k < row_start[i + 1]; k++) {
            double entry = curvature(i) * theta[k] / alpha;
            sum += columns[k] != i ? entry * step[columns[k]] : 0;
            pivot -= columns[k] == i ? entry : 0;
        }
        step[i] = sum / pivot;
    }
    return call_hook(user);
}

otreg_status scene_set_hessian(otreg_solver *solver, scene_hessian form)
{
    int32_t indices[SCENE_SITES + 1];
    for (int32_t i = 0; i <= SCENE_SITES; i++) {
        indices[i] = i;
    }
    switch (form) {
    case SCENE_PRODUCT:
        return otreg_solver_set_hessian_product(solver, product);
    case SCENE_DIAGONAL:
        return otreg_solver_set_hessian_diagonal(solver, diagonal);
    case SCENE_DENSE:
        return otreg_solver_set_hessian_dense(solver, dense);
    case SCENE_SPARSE:
        return otreg_solver_set_hessian_sparse(solver, indices, indices, diagonal);
    case SCENE_NEWTON_SOLVE:
        return otreg_solver_set_newton_solve(solver, newton_solve);
    default:
        return OTREG_OK;
    }
}
