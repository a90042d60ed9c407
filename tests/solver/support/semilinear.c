#include "solver/support/semilinear.h"

#include "support/test.h"

#include <stdlib.h>

semilinear *semilinear_create(int level, double strength)
{
    semilinear *pde = test_allocate(1, sizeof *pde);
    pde->linear = problem_create(PROBLEM_STANDARD, level);
    int32_t n = pde->linear->n_sites;
    pde->cubic = mesh_node_areas(&pde->linear->grid);
    for (int32_t i = 0; i < n; i++) {
        pde->cubic[i] *= mesh_on_boundary(&pde->linear->grid, i) ? 0 : strength;
    }
    pde->state = test_allocate(4 * (size_t)n, sizeof(double));
    pde->adjoint = pde->state + n;
    pde->work[0] = pde->adjoint + n;
    pde->work[1] = pde->work[0] + n;
    pde->jacobian = pde->linear->stiffness;
    pde->jacobian.values = test_allocate((size_t)pde->jacobian.row_start[n], sizeof(double));
    return pde;
}

void semilinear_destroy(semilinear *pde)
{
    if (pde->factors) {
        factor_destroy(pde->factors);
    }
    free(pde->jacobian.values);
    free(pde->state);
    free(pde->cubic);
    problem_destroy(pde->linear);
    free(pde);
}

static void factorise(semilinear *pde)
{
    const sparse *k = &pde->linear->stiffness;
    memcpy(pde->jacobian.values, k->values, (size_t)k->row_start[k->n] * sizeof(double));
    for (int32_t i = 0; i < k->n; i++) {
        pde->jacobian.values[sparse_find(k, i, i)] += 3 * pde->cubic[i] * pow(pde->state[i], 2);
    }
    if (pde->factors) {
        factor_destroy(pde->factors);
    }
    pde->factors = factor_cholesky(&pde->jacobian);
}

/* Mass on the boundary has no effect. */
static double source(const semilinear *pde, const double *u, int32_t i)
{
    return pde->cubic[i] > 0 ? u[i] : 0;
}

/* Returns the size of the step. */
static double take_newton_step(semilinear *pde, const double *u)
{
    double *residual = pde->work[0];
    double *step = pde->work[1];
    sparse_multiply(&pde->linear->stiffness, pde->state, residual);
    for (int32_t i = 0; i < pde->jacobian.n; i++) {
        residual[i] += pde->cubic[i] * pow(pde->state[i], 3) - source(pde, u, i);
    }
    factorise(pde);
    factor_solve(pde->factors, residual, step);
    double size = 0;
    for (int32_t i = 0; i < pde->jacobian.n; i++) {
        pde->state[i] -= step[i];
        size = fmax(size, fabs(step[i]));
    }
    return size;
}

int semilinear_objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    semilinear *pde = user;
    for (int count = 0; take_newton_step(pde, u) > 1e-12; count++) {
        ck_assert_int_lt(count, 100);
    }
    double *error = pde->work[0];
    for (int32_t i = 0; i < n; i++) {
        error[i] = pde->state[i] - pde->linear->misfits[0].target[i];
    }
    sparse_multiply(&pde->linear->mass, error, pde->work[1]);
    factor_solve(pde->factors, pde->work[1], pde->adjoint);
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        *g += error[i] * pde->work[1][i] / 2;
        gradient[i] = pde->adjoint[i];
    }
    return 0;
}

int semilinear_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)u;
    semilinear *pde = user;
    double *load = pde->work[0];
    double *change = pde->work[1];
    for (int32_t i = 0; i < n; i++) {
        load[i] = source(pde, v, i);
    }
    factor_solve(pde->factors, load, change);
    sparse_multiply(&pde->linear->mass, change, load);
    for (int32_t i = 0; i < n; i++) {
        load[i] -= 6 * pde->cubic[i] * pde->state[i] * pde->adjoint[i] * change[i];
    }
    factor_solve(pde->factors, load, product);
    return 0;
}
