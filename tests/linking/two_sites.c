/* An outside program: it sees only what is installed.
 *
 * Two sites share [-1, 1]^2 along x = s, so u = (2 + 2s, 2 - 2s) and W = 5/3 + 2s^2. With
 * g = |u - (3, 1)|^2 / 2 and alpha = 1, J = (2s - 1)^2 + W / 2 is least at s = 2/5: J = 31/30. */
#include <math.h>
#include <otreg/otreg.h>
#include <stdio.h>
#include <stdlib.h>

static int objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    const double *wanted = user;
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        gradient[i] = u[i] - wanted[i];
        *g += gradient[i] * gradient[i] / 2;
    }
    return 0;
}

int main(void)
{
    const double square[] = {-1, -1, 1, -1, 1, 1, -1, 1};
    const double sites[] = {-0.5, 0, 0.5, 0};
    double wanted[] = {3, 1};
    double optimum = 0;
    otreg_prior *prior = NULL;
    otreg_transport *transport = NULL;
    otreg_solver *solver = NULL;

    int failed = otreg_prior_create_polygon(4, square, 1, &prior) ||
                 otreg_transport_create(prior, 2, sites, &transport) ||
                 otreg_solver_create(transport, 1, objective, wanted, &solver) ||
                 otreg_solver_solve(solver) || otreg_solver_get_objective(solver, &optimum);
    printf("libotreg %s, J = %.10f %s\n", otreg_version(), optimum,
           failed ? otreg_last_error() : "");

    otreg_solver_destroy(solver);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    return !failed && fabs(optimum - 31.0 / 30) < 1e-10 ? EXIT_SUCCESS : EXIT_FAILURE;
}
