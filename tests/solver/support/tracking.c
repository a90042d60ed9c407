#include "solver/support/tracking.h"

#include "fem/assemble.h"

#include <stdlib.h>

static double *new_vector(const problem *pde)
{
    return test_allocate((size_t)pde->n_sites, sizeof(double));
}

static double dot(int32_t n, const double *x, const double *y)
{
    double sum = 0;
    for (int32_t i = 0; i < n; i++) {
        sum += x[i] * y[i];
    }
    return sum;
}

static void solve_by_cg(const tracking *t, const double *load, double *x)
{
    int32_t n = t->pde->n_sites;
    double *residual = new_vector(t->pde), *direction = new_vector(t->pde),
           *image = new_vector(t->pde);
    sparse_multiply(&t->pde->stiffness, x, image);
    for (int32_t i = 0; i < n; i++) {
        direction[i] = residual[i] = load[i] - image[i];
    }
    double square = dot(n, residual, residual);
    while (square > t->tolerance * t->tolerance * dot(n, load, load)) {
        sparse_multiply(&t->pde->stiffness, direction, image);
        double length = square / dot(n, direction, image), before = square;
        for (int32_t i = 0; i < n; i++) {
            x[i] += length * direction[i];
            residual[i] -= length * image[i];
        }
        square = dot(n, residual, residual);
        for (int32_t i = 0; i < n; i++) {
            direction[i] = residual[i] + square / before * direction[i];
        }
    }
    free(residual);
    free(direction);
    free(image);
}

static void evaluate_inexactly(tracking *t, const double *u, double *g, double *gradient)
{
    problem *pde = t->pde;
    double *load = pde->work[0], *error = pde->work[1];
    for (int32_t i = 0; i < pde->n_sites; i++) {
        load[i] = mesh_on_boundary(&pde->grid, i) ? 0 : u[i];
    }
    solve_by_cg(t, load, t->state);
    for (int32_t i = 0; i < pde->n_sites; i++) {
        error[i] = t->state[i] - pde->misfits[0].target[i];
    }
    sparse_multiply(&pde->mass, error, load);
    *g = dot(pde->n_sites, error, load) / 2;
    solve_by_cg(t, load, t->adjoint);
    memcpy(gradient, t->adjoint, (size_t)pde->n_sites * sizeof *gradient);
}

static int evaluate(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    tracking *t = user;
    if (t->tolerance > 0) {
        evaluate_inexactly(t, u, g, gradient);
    } else {
        problem_objective(n, u, g, gradient, t->pde);
    }
    for (int32_t i = 0; i < n; i++) {
        *g += t->beta / 2 * u[i] * u[i] / t->volumes[i];
        gradient[i] += t->beta * u[i] / t->volumes[i];
    }
    return 0;
}

static void move_to_unit_square(problem *pde, double grading)
{
    pde->grid.low = 0;
    for (int32_t k = 0; k < 2 * pde->n_sites; k++) {
        pde->sites[k] = pde->grid.nodes[k] = pow((pde->grid.nodes[k] + 1) / 2, grading);
    }
    factor_destroy(pde->factors);
    sparse_destroy(&pde->stiffness);
    sparse_destroy(&pde->mass);
    pde->stiffness = assemble_stiffness(&pde->grid, (double[]){0, 0});
    pde->mass = assemble_mass(&pde->grid, (double[]){0, 0, 1, 1});
    pde->factors = factor_cholesky(&pde->stiffness);
}

static double bump(const double *at, double x, double y, double width)
{
    return exp(-(pow(at[0] - x, 2) + pow(at[1] - y, 2)) / (2 * width * width));
}

static void set_target(tracking *t)
{
    problem *pde = t->pde;
    double *source = pde->work[0];
    double total = 0;
    for (int32_t i = 0; i < pde->n_sites; i++) {
        const double *at = pde->sites + 2 * i;
        source[i] = (bump(at, 0.3, 0.35, 0.05) + 0.7 * bump(at, 0.55, 0.7, 0.04)) * t->volumes[i];
        total += source[i];
    }
    for (int32_t i = 0; i < pde->n_sites; i++) {
        source[i] = mesh_on_boundary(&pde->grid, i) ? 0 : source[i] / total;
    }
    factor_solve(pde->factors, source, pde->misfits[0].target);
}

tracking *tracking_create(int level, double alpha, double width, double grading)
{
    tracking *t = test_allocate(1, sizeof *t);
    problem *pde = problem_create(PROBLEM_STANDARD, level);
    move_to_unit_square(pde, grading);
    *t = (tracking){.pde = pde,
                    .volumes = mesh_node_areas(&pde->grid),
                    .state = new_vector(pde),
                    .adjoint = new_vector(pde)};
    set_target(t);
    double low = width == 1 ? 0 : 0.5 - 0.37 * width, high = low + width;
    otreg_prior *prior = NULL;
    ASSERT_OK(otreg_prior_create_polygon(4, (double[]){low, low, high, low, high, high, low, high},
                                         1 / (width * width), &prior));
    t->r = rig_create(prior, pde->n_sites, pde->sites, alpha, (callbacks){evaluate, NULL, t});
    t->r->tolerance = 2.5e-7;
    return t;
}

void tracking_destroy(tracking *t)
{
    rig_destroy(t->r);
    problem_destroy(t->pde);
    free(t->volumes);
    free(t->state);
    free(t->adjoint);
    free(t);
}

void tracking_cap_density(tracking *t, double cap)
{
    double *upper = new_vector(t->pde);
    for (int32_t i = 0; i < t->pde->n_sites; i++) {
        upper[i] = cap * t->volumes[i];
    }
    rig_set_bounds(t->r, NULL, upper);
    free(upper);
}
