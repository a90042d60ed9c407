/* Sends the people of a town round a bay to depots with queues and capacities. It minimises the
 * time that all of them wait, plus the squares of the distances that they travel.
 *
 * The multiplier of a full depot is the fee that keeps it from overflowing. */
#include <math.h>
#include <otreg/otreg.h>
#include <stdio.h>
#include <string.h>

enum { N_DEPOTS = 9, N_CORNERS = 12 };

/* Lengths are in km, and masses in thousands of people. */
static const double town[2 * N_CORNERS] = {0,  0.5, 3.5,  0, 4,   2.2, 5.2, 3, 6.6, 2.3, 7,    0.2,
                                           10, 0,   10.5, 4, 8.5, 6.5, 4.5, 7, 1,   6,   -0.5, 3.5};
static const double sites[2 * N_DEPOTS] = {1.2, 1.6, 3.2, 2.6, 2.2, 4.8, 4.2, 4.2, 5.6,
                                           5.8, 6.6, 3.8, 8.6, 5,   8.2, 1.2, 9.4, 2.6};
static const double counters[N_DEPOTS] = {8, 6, 8, 6, 10, 8, 8, 4, 8};
static const double capacities[N_DEPOTS] = {25, 12, 25, 10, 25, 25, 25, 8, 25};

/* Two centres, over a thinly settled whole. */
static int population(int32_t n, const double *points, double *density, void *user)
{
    (void)user;
    for (int32_t k = 0; k < n; k++) {
        const double x = points[2 * k], y = points[2 * k + 1];
        density[k] = 0.6 + 9 * exp(-pow(hypot(x - 3.6, y - 3.8), 2) / 2.5) +
                     6 * exp(-pow(hypot(x - 8.4, y - 1.6), 2) / 1.5);
    }
    return 0;
}

/* Each of the u people at a depot waits for (u / counters)^2. */
static int waiting(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)user;
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        const double wait = pow(u[i] / counters[i], 2);
        *g += u[i] * wait;
        gradient[i] = 3 * wait;
    }
    return 0;
}

static int waiting_hessian(int32_t n, const double *u, double *diagonal, void *user)
{
    (void)user;
    for (int32_t i = 0; i < n; i++) {
        diagonal[i] = 6 * u[i] / (counters[i] * counters[i]);
    }
    return 0;
}

static void print_table(const double *nearest, const double *loads, const double *fees)
{
    puts("depot  at            capacity  nearest  optimal   wait    fee");
    for (int i = 0; i < N_DEPOTS; i++) {
        printf("%5d  (%3.1f, %3.1f)  %10.2f  %7.2f  %7.2f  %5.2f  %5.2f\n", i, sites[2 * i],
               sites[2 * i + 1], capacities[i], nearest[i], loads[i],
               pow(loads[i] / counters[i], 2), fees[i]);
    }
    puts("wrote depots-nearest.svg and depots.svg");
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        const int asked = strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0;
        fputs("usage: depots\n\nSends a town's people to depots with queues and capacities.\n",
              asked ? stdout : stderr);
        return asked ? 0 : 2;
    }
    const double alpha = 2;
    otreg_prior *outline = NULL, *people = NULL;
    otreg_transport *transport = NULL;
    otreg_solver *solver = NULL;
    double nearest[N_DEPOTS], loads[N_DEPOTS], fees[N_DEPOTS];

    const int failed = otreg_prior_create_polygon(N_CORNERS, town, 1, &outline) ||
                       otreg_prior_create_function(outline, population, NULL, 0.5, &people) ||
                       otreg_transport_create(people, N_DEPOTS, sites, &transport) ||
                       otreg_transport_get_masses(transport, nearest) ||
                       otreg_transport_write_svg(transport, "depots-nearest.svg") ||
                       otreg_solver_create(transport, alpha, waiting, NULL, &solver) ||
                       otreg_solver_set_hessian_diagonal(solver, waiting_hessian) ||
                       otreg_solver_set_curvature(solver, OTREG_CURVATURE_CONVEX) ||
                       otreg_solver_set_bounds(solver, NULL, capacities) ||
                       otreg_solver_solve(solver) || otreg_transport_get_masses(transport, loads) ||
                       otreg_solver_get_multipliers(solver, fees) ||
                       otreg_transport_write_svg(transport, "depots.svg");
    if (failed) {
        fprintf(stderr, "%s\n", otreg_last_error());
    } else {
        print_table(nearest, loads, fees);
    }
    otreg_solver_destroy(solver);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(people);
    otreg_prior_destroy(outline);
    return failed;
}
