/* The paper's convection-diffusion problem: a wind carries a pollutant from its source to a square
 * that should stay clean, and moving the source has a price. The stiffness matrix is not symmetric,
 * so UMFPACK solves for the state, and with the transpose for the adjoint. */
#include "common/report.h"

#include <math.h>

static const program example = {
    "convection",
    "Moves a source of pollution out of the wind that blows it towards a protected square.",
    FLAGS_USUAL | FLAGS_PRIOR};

/* Its centre and its mass, 0.02, are those of the paper's uniform source. */
static int gaussian(int32_t n, const double *points, double *density, void *user)
{
    (void)user;
    const double variance = 0.05 * 0.05;
    for (int32_t i = 0; i < n; i++) {
        const double x = points[2 * i] - 0.4, y = points[2 * i + 1] - 0.4;
        density[i] = 0.02 * exp(-(x * x + y * y) / (2 * variance)) / (2 * M_PI * variance);
    }
    return 0;
}

static otreg_prior *create_gaussian_prior(void)
{
    const double four_deviations[] = {0.2, 0.2, 0.6, 0.2, 0.6, 0.6, 0.2, 0.6};
    otreg_prior *domain = NULL, *prior = NULL;
    require(otreg_prior_create_polygon(4, four_deviations, 1, &domain));
    require(otreg_prior_create_function(domain, gaussian, NULL, 0, &prior));
    otreg_prior_destroy(domain);
    return prior;
}

int main(int argc, char **argv)
{
    options chosen = default_options();
    chosen.alpha = 1e-5;
    parse_options(&example, argc, argv, &chosen);

    otreg_prior *prior = chosen.prior == PRIOR_GAUSSIAN ? create_gaussian_prior() : NULL;
    experiment run = experiment_create(PROBLEM_CONVECTION, prior, &chosen);
    otreg_prior_destroy(prior);
    solve_and_report(&run, "");
    experiment_destroy(&run);
    return 0;
}
