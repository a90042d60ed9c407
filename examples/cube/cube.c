/* The standard problem in space. Only the prior tells the library of the third dimension. */
#include "cube/poisson.h"
#include "fem/memory.h"

#include <getopt.h>
#include <math.h>
#include <otreg/otreg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: cube [OPTION]...\n"
    "Moves a uniform source on [-1, 1]^3 to the nodes of a mesh, so that the solution of\n"
    "Poisson's equation comes close to a desired state.\n\n"
    "  --cubes M      along each side of the mesh: even, from 2 to 256 (16)\n"
    "  --alpha A      the weight of the transport cost (1e-3)\n"
    "  --plate        has sites only in the plane z = 0\n"
    "  --gradients    does without Hessian products\n"
    "  --threads N    0 for all (1)\n"
    "  --output FILE  writes the cells for ParaView, as a .vtk file\n";

typedef struct options {
    int cubes, threads;
    double alpha;
    bool plate, gradients;
    const char *output;
} options;

/* The sites are a run of the nodes. */
typedef struct tracking {
    poisson *pde;
    int32_t n_nodes, first_site, n_sites;
    double *nodes, *target, *load, *state;
    int n_calls;
} tracking;

static tracking tracking_create(int m, bool plate)
{
    const int32_t layer = (m + 1) * (m + 1), n = layer * (m + 1);
    tracking task = {.pde = poisson_create(m),
                     .n_nodes = n,
                     .first_site = plate ? m / 2 * layer : 0,
                     .n_sites = plate ? layer : n,
                     .nodes = allocate(6 * (size_t)n, sizeof(double))};
    task.target = task.nodes + 3 * n;
    task.load = task.target + n;
    task.state = task.load + n;
    for (int32_t i = 0; i < n; i++) {
        const int32_t line[] = {i % (m + 1), i % layer / (m + 1), i / layer};
        double *at = task.nodes + 3 * i, bump = 1;
        for (int axis = 0; axis < 3; axis++) {
            at[axis] = 2.0 * line[axis] / m - 1;
            bump *= line[axis] % m == 0 ? 0 : cos(M_PI / 2 * at[axis]);
        }
        task.target[i] = bump * exp(at[1]) / 2;
    }
    return task;
}

/* With y the state of u less a multiple of the target, gives y' M y / 2 and its gradient. */
static double misfit(tracking *task, const double *u, double of_target, double *gradient)
{
    const size_t size = (size_t)task->n_sites * sizeof *u;
    memset(task->load, 0, (size_t)task->n_nodes * sizeof *task->load);
    memcpy(task->load + task->first_site, u, size);
    poisson_solve(task->pde, task->load, task->state);
    for (int32_t i = 0; i < task->n_nodes; i++) {
        task->state[i] -= of_target * task->target[i];
    }
    poisson_apply_mass(task->pde, task->state, task->load);
    double value = 0;
    for (int32_t i = 0; i < task->n_nodes; i++) {
        value += task->state[i] * task->load[i] / 2;
    }
    poisson_solve(task->pde, task->load, task->state);
    memcpy(gradient, task->state + task->first_site, size);
    task->n_calls++;
    return value;
}

static int objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)n;
    *g = misfit(user, u, 1, gradient);
    return 0;
}

static int hessian_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)n;
    (void)u;
    misfit(user, v, 0, product);
    return 0;
}

static void require(otreg_status status)
{
    if (status != OTREG_OK) {
        die("%s: %s", otreg_status_name(status), otreg_last_error());
    }
}

static void report(const tracking *task, otreg_solver *solver, otreg_transport *transport)
{
    double value, cost, in_library, in_callbacks;
    int64_t diagrams;
    require(otreg_solver_get_objective(solver, &value));
    require(otreg_transport_get_cost(transport, &cost));
    require(otreg_solver_get_count(solver, OTREG_COUNT_DIAGRAMS, &diagrams));
    require(otreg_solver_get_times(solver, &in_library, &in_callbacks));
    printf("sites      %d\nJ          %.12e\nW          %.6f\n", task->n_sites, value, cost);
    printf("callbacks  %d\ndiagrams   %lld\n", task->n_calls, (long long)diagrams);
    printf("seconds    %.2f in the library, %.2f for the PDE\n", in_library, in_callbacks);
}

static void solve(tracking *task, const options *chosen)
{
    const double corners[] = {-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1,
                              -1, -1, 1,  1, -1, 1,  -1, 1, 1,  1, 1, 1};
    otreg_prior *prior;
    otreg_transport *transport;
    otreg_solver *solver;
    require(otreg_prior_create_polyhedron(8, corners, 1, &prior));
    require(otreg_transport_create(prior, task->n_sites, task->nodes + 3 * task->first_site,
                                   &transport));
    require(otreg_transport_set_threads(transport, chosen->threads));
    require(otreg_solver_create(transport, chosen->alpha, objective, task, &solver));
    require(otreg_solver_set_curvature(solver, OTREG_CURVATURE_QUADRATIC));
    if (!chosen->gradients) {
        require(otreg_solver_set_hessian_product(solver, hessian_product));
    }
    require(otreg_solver_solve(solver));
    report(task, solver, transport);
    if (chosen->output) {
        require(otreg_transport_write_vtk(transport, chosen->output));
    }
    otreg_solver_destroy(solver);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}

static double read_number(const char *name, double least, double most)
{
    char *end;
    double value = strtod(optarg, &end);
    if (end == optarg || *end != 0 || !(value >= least && value <= most)) {
        die("--%s needs a number from %g to %g", name, least, most);
    }
    return value;
}

static options parse(int argc, char **argv)
{
    static const struct option flags[] = {{"cubes", 1, NULL, 'm'},   {"alpha", 1, NULL, 'a'},
                                          {"plate", 0, NULL, 'p'},   {"gradients", 0, NULL, 'g'},
                                          {"threads", 1, NULL, 't'}, {"output", 1, NULL, 'o'},
                                          {"help", 0, NULL, 'h'},    {0}};
    options chosen = {.cubes = 16, .threads = 1, .alpha = 1e-3};
    for (int flag; (flag = getopt_long(argc, argv, "", flags, NULL)) != -1;) {
        chosen.cubes = flag == 'm' ? (int)read_number("cubes", 2, 256) : chosen.cubes;
        chosen.alpha = flag == 'a' ? read_number("alpha", 1e-12, 1e12) : chosen.alpha;
        chosen.threads = flag == 't' ? (int)read_number("threads", 0, 1024) : chosen.threads;
        chosen.output = flag == 'o' ? optarg : chosen.output;
        chosen.plate |= flag == 'p';
        chosen.gradients |= flag == 'g';
        if (flag == 'h' || flag == '?') {
            fputs(usage, flag == 'h' ? stdout : stderr);
            exit(flag == 'h' ? 0 : 2);
        }
    }
    if (optind < argc || chosen.cubes % 2 != 0) {
        fputs(usage, stderr);
        exit(2);
    }
    return chosen;
}

int main(int argc, char **argv)
{
    const options chosen = parse(argc, argv);
    tracking task = tracking_create(chosen.cubes, chosen.plate);
    solve(&task, &chosen);
    poisson_destroy(task.pde);
    free(task.nodes);
    return 0;
}
