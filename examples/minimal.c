/* Moves a uniform mass on the unit square to three sites, against a cost of crowding. */
#include <otreg/otreg.h>
#include <stdio.h>

/* g(u) = |u|^2 / 2 and its gradient. With a PDE: one state solve and one adjoint solve. */
static int crowding(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)user;
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        *g += u[i] * u[i] / 2;
        gradient[i] = u[i];
    }
    return 0;
}

int main(void)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1}, sites[] = {0.1, 0.1, 0.3, 0.2, 0.7, 0.6};
    const double alpha = 1;
    otreg_prior *prior = NULL;
    otreg_transport *transport = NULL;
    otreg_solver *solver = NULL;
    double u[3];

    int failed = otreg_prior_create_polygon(4, square, 1, &prior) ||
                 otreg_transport_create(prior, 3, sites, &transport) ||
                 otreg_solver_create(transport, alpha, crowding, NULL, &solver) ||
                 otreg_solver_solve(solver) || otreg_transport_get_masses(transport, u);
    if (failed) {
        fprintf(stderr, "%s\n", otreg_last_error());
    } else {
        printf("optimal masses: %.4f %.4f %.4f\n", u[0], u[1], u[2]);
    }
    otreg_solver_destroy(solver);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    return failed;
}
