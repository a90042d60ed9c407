/* The caller's own Newton solve. The Hessian H = B' K^-T M K^-1 B is dense, but with a state y and
 * an adjoint p as further unknowns, (I - H Theta / alpha) step = rhs is one sparse system:
 *
 *     [  K    0           -B Theta ] [ y    ]   [ 0   ]
 *     [ -M    K'           0       ] [ p    ] = [ 0   ]
 *     [  0   -B' / alpha   I       ] [ step ]   [ rhs ]
 */
#include "common/report.h"
#include "fem/memory.h"

#include <stdlib.h>
#include <string.h>

static const program example = {
    "newton_system",
    "Solves the standard problem by Newton's method, with one sparse system in state, adjoint\n"
    "and step for each iteration.",
    FLAGS_FILES};

static void add_pde_blocks(entries *list, const problem *pde)
{
    const sparse *K = &pde->stiffness, *M = &pde->mass;
    const int32_t adjoint = K->n; /* where the second block begins */
    for (int32_t i = 0; i < K->n; i++) {
        for (int32_t k = K->row_start[i]; k < K->row_start[i + 1]; k++) {
            entries_add(list, i, K->columns[k], K->values[k]);
            entries_add(list, adjoint + K->columns[k], adjoint + i, K->values[k]);
        }
        for (int32_t k = M->row_start[i]; k < M->row_start[i + 1]; k++) {
            entries_add(list, adjoint + i, M->columns[k], -M->values[k]);
        }
    }
}

static sparse assemble_system(const problem *pde, double alpha, const int32_t *row_start,
                              const int32_t *columns, const double *theta)
{
    const int32_t n = pde->n_sites, m = pde->grid.n_nodes, adjoint = m, step = 2 * m;
    entries list = entries_create(2 * pde->stiffness.row_start[m] + pde->mass.row_start[m] +
                                  row_start[n] + 2 * n);
    add_pde_blocks(&list, pde);
    for (int32_t i = 0; i < n; i++) {
        const int32_t node = pde->site_nodes[i];
        entries_add(&list, step + i, step + i, 1);
        if (mesh_on_boundary(&pde->grid, node)) {
            continue; /* B is zero here */
        }
        entries_add(&list, step + i, adjoint + node, -1 / alpha);
        for (int32_t k = row_start[i]; k < row_start[i + 1]; k++) {
            entries_add(&list, node, step + columns[k], -theta[k]);
        }
    }
    return sparse_from_entries(step + n, &list);
}

static int solve_newton_system(int32_t n, const double *u, double alpha, const int32_t *row_start,
                               const int32_t *columns, const double *theta, const double *rhs,
                               double *step, void *user)
{
    (void)u; /* this Hessian is constant */
    sparse system = assemble_system(user, alpha, row_start, columns, theta);
    factor *factors = factor_lu(&system);
    double *b = allocate(system.n, sizeof *b), *x = allocate(system.n, sizeof *x);
    memcpy(&b[system.n - n], rhs, n * sizeof *b);
    factor_solve(factors, b, x);
    memcpy(step, &x[system.n - n], n * sizeof *step);
    free(x);
    free(b);
    factor_destroy(factors);
    sparse_destroy(&system);
    return 0;
}

int main(int argc, char **argv)
{
    options chosen = default_options();
    parse_options(&example, argc, argv, &chosen);
    chosen.method = OTREG_METHOD_NEWTON;
    chosen.hessian = HESSIAN_NONE;

    experiment run = experiment_create(PROBLEM_STANDARD, NULL, &chosen);
    require(otreg_solver_set_newton_solve(run.solver, solve_newton_system));
    solve_and_report(&run, "");
    experiment_destroy(&run);
    return 0;
}
