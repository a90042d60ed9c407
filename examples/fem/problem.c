#include "fem/problem.h"

#include "fem/assemble.h"
#include "fem/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct setting {
    double low;         /* the PDE holds on (low, 1)^2 */
    double wind[2];     /* beta */
    double observed[4]; /* the box O */
    double domain[8];   /* the polygon D */
} setting;

static const setting poisson = {-1, {0, 0}, {-1, -1, 1, 1}, {-1, -1, 1, -1, 1, 1, -1, 1}};
static const setting convection = {
    0, {16, 32}, {0.55, 0.7, 0.65, 0.8}, {0.4, 0.5, 0.3, 0.4, 0.4, 0.3, 0.5, 0.4}};

static double *nodal_vector(const problem *pde)
{
    return allocate(pde->grid.n_nodes, sizeof(double));
}

static void choose_sites(problem *pde)
{
    const mesh *grid = &pde->grid;
    pde->sites = allocate(grid->n_nodes, 2 * sizeof *pde->sites);
    pde->site_nodes = allocate(grid->n_nodes, sizeof *pde->site_nodes);
    for (int32_t i = 0; i < grid->n_nodes; i++) {
        const double *node = &grid->nodes[2 * i];
        if (pde->kind != PROBLEM_SUBDOMAIN || (node[0] >= 0 && node[1] >= 0)) {
            memcpy(&pde->sites[2 * pde->n_sites], node, 2 * sizeof *node);
            pde->site_nodes[pde->n_sites++] = i;
        }
    }
}

static void set_targets(problem *pde)
{
    for (int32_t i = 0; i < pde->grid.n_nodes; i++) {
        const double x = pde->grid.nodes[2 * i], y = pde->grid.nodes[2 * i + 1];
        pde->misfits[0].target[i] = cos(M_PI / 2 * x) * cos(M_PI / 2 * y) * exp(y) / 2;
        if (pde->kind == PROBLEM_NONCONVEX) {
            pde->misfits[1].target[i] = -cos(M_PI / 2 * x) * sin(M_PI * y) / 4;
        }
    }
}

problem *problem_create(problem_kind kind, int level)
{
    const setting *data = kind == PROBLEM_CONVECTION ? &convection : &poisson;
    problem *pde = allocate(1, sizeof *pde);
    pde->kind = kind;
    memcpy(pde->domain, data->domain, sizeof pde->domain);
    pde->grid = mesh_create(level, data->low, 1);
    choose_sites(pde);

    pde->stiffness = assemble_stiffness(&pde->grid, data->wind);
    pde->mass = assemble_mass(&pde->grid, data->observed);
    pde->factors = data == &poisson ? factor_cholesky(&pde->stiffness) : factor_lu(&pde->stiffness);

    pde->state = nodal_vector(pde);
    for (int k = 0; k < 2; k++) {
        pde->misfits[k] = (misfit){.target = nodal_vector(pde), .gradient = nodal_vector(pde)};
        pde->work[k] = nodal_vector(pde);
    }
    if (data == &poisson) {
        set_targets(pde);
    }
    return pde;
}

void problem_destroy(problem *pde)
{
    for (int k = 0; k < 2; k++) {
        free(pde->misfits[k].target);
        free(pde->misfits[k].gradient);
        free(pde->work[k]);
    }
    free(pde->state);
    factor_destroy(pde->factors);
    sparse_destroy(&pde->mass);
    sparse_destroy(&pde->stiffness);
    mesh_destroy(&pde->grid);
    free(pde->site_nodes);
    free(pde->sites);
    free(pde);
}

static double dot(const problem *pde, const double *x, const double *y)
{
    double sum = 0;
    for (int32_t i = 0; i < pde->grid.n_nodes; i++) {
        sum += x[i] * y[i];
    }
    return sum;
}

/* y = K^-1 B u. Mass on the boundary has no effect. Overwrites work[0]. */
static void solve_state(problem *pde, const double *u, double *y)
{
    double *load = pde->work[0];
    memset(load, 0, pde->grid.n_nodes * sizeof *load);
    for (int32_t i = 0; i < pde->n_sites; i++) {
        const int32_t node = pde->site_nodes[i];
        load[node] = mesh_on_boundary(&pde->grid, node) ? 0 : u[i];
    }
    factor_solve(pde->factors, load, y);
}

/* at_sites = B' K^-T load. Overwrites work[1]. */
static void solve_adjoint(problem *pde, const double *load, double *at_sites)
{
    double *adjoint = pde->work[1];
    factor_solve_transposed(pde->factors, load, adjoint);
    for (int32_t i = 0; i < pde->n_sites; i++) {
        at_sites[i] = adjoint[pde->site_nodes[i]];
    }
}

/* Overwrites work[0]. */
static void measure(problem *pde, const double *y, misfit *term)
{
    double *difference = pde->work[0];
    for (int32_t i = 0; i < pde->grid.n_nodes; i++) {
        difference[i] = y[i] - term->target[i];
    }
    sparse_multiply(&pde->mass, difference, term->gradient);
    term->value = dot(pde, difference, term->gradient) / 2;
}

int problem_objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)n;
    problem *pde = user;
    misfit *first = &pde->misfits[0], *second = &pde->misfits[1];
    pde->n_calls++;
    solve_state(pde, u, pde->state);
    measure(pde, pde->state, first);
    if (pde->kind != PROBLEM_NONCONVEX) {
        *g = first->value;
        solve_adjoint(pde, first->gradient, gradient);
        return 0;
    }
    measure(pde, pde->state, second);
    *g = first->value * second->value;
    double *load = pde->work[0];
    for (int32_t i = 0; i < pde->grid.n_nodes; i++) {
        load[i] = second->value * first->gradient[i] + first->value * second->gradient[i];
    }
    solve_adjoint(pde, load, gradient);
    return 0;
}

/* Turns M z into the product of z with the Hessian, in y, of the two misfits' product. */
static void apply_product_rule(const problem *pde, const double *z, double *load)
{
    const misfit *first = &pde->misfits[0], *second = &pde->misfits[1];
    const double first_change = dot(pde, first->gradient, z);
    const double second_change = dot(pde, second->gradient, z);
    for (int32_t i = 0; i < pde->grid.n_nodes; i++) {
        load[i] = (first->value + second->value) * load[i] + second_change * first->gradient[i] +
                  first_change * second->gradient[i];
    }
}

int problem_hessian_product(int32_t n, const double *u, const double *v, double *product,
                            void *user)
{
    (void)n;
    (void)u; /* it is that of the latest call of the objective, whose misfits we have */
    problem *pde = user;
    double *load = pde->work[0], *z = pde->work[1];
    pde->n_calls++;
    solve_state(pde, v, z);
    sparse_multiply(&pde->mass, z, load);
    if (pde->kind == PROBLEM_NONCONVEX) {
        apply_product_rule(pde, z, load);
    }
    solve_adjoint(pde, load, product);
    return 0;
}

/* xi = |a|^2 / 2 + sign (d' M d / 2) B' K^-T M d / alpha, with d the second target less the first.
 */
void problem_nonconvex_start(problem *pde, double sign, double alpha, double *xi)
{
    misfit gap = {.target = pde->misfits[0].target, .gradient = nodal_vector(pde)};
    measure(pde, pde->misfits[1].target, &gap);
    solve_adjoint(pde, gap.gradient, xi);
    for (int32_t i = 0; i < pde->n_sites; i++) {
        const double *a = &pde->sites[2 * i];
        xi[i] = (a[0] * a[0] + a[1] * a[1]) / 2 + sign * gap.value * xi[i] / alpha;
    }
    free(gap.gradient);
}
