/* The paper's control on a subdomain. The sites need not cover the prior's domain, and the optimum
 * shows what a measure can do and a function cannot: it has a point mass, and mass along lines. */
#include "common/report.h"

#include <stdio.h>
#include <stdlib.h>

static const program example = {
    "subdomain", "Solves the standard problem with the control confined to [0, 1]^2.", FLAGS_USUAL};

static void print_where_the_mass_went(const experiment *run)
{
    double *u = experiment_control(run);
    double in_corner = 0, on_edges = 0, inside = 0;
    for (int32_t i = 0; i < run->pde->n_sites; i++) {
        const double x = run->pde->sites[2 * i], y = run->pde->sites[2 * i + 1];
        if (x == 0 && y == 0) {
            in_corner += u[i];
        } else if (x == 0 || y == 0 || x == 1 || y == 1) {
            on_edges += u[i];
        } else {
            inside += u[i];
        }
    }
    printf("mass         %.4f at (0, 0), %.4f on the rest of the boundary, %.4f inside\n",
           in_corner, on_edges, inside);
    free(u);
}

int main(int argc, char **argv)
{
    options chosen = default_options();
    parse_options(&example, argc, argv, &chosen);

    experiment run = experiment_create(PROBLEM_SUBDOMAIN, NULL, &chosen);
    solve_and_report(&run, "");
    print_where_the_mass_went(&run);
    experiment_destroy(&run);
    return 0;
}
