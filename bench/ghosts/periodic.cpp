// The time of a periodic box over that of the plain one, for the same sites and weights.
#include "measure.hpp"

#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <otreg/otreg.h>
#include <random>

namespace
{

void check(otreg_status status)
{
    if (status != OTREG_OK) {
        std::fprintf(stderr, "%s\n", otreg_last_error());
        std::exit(EXIT_FAILURE);
    }
}

struct Input {
    const char *name;
    bool on_grid;
    double displacement; // the largest, from a site to its cell, as a part of the period
};

std::vector<double> make_sites(int dimension, int side, bool on_grid)
{
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> uniform;
    std::vector<double> sites;
    for (int i = 0; i < std::pow(side, dimension); i++) {
        for (int axis = 0, rest = i; axis < dimension; axis++, rest /= side) {
            sites.push_back(on_grid ? (rest % side + 0.5) / side : uniform(random));
        }
    }
    return sites;
}

// Waves that are steepest at the faces, so that they carry cells across.
std::vector<double> make_weights(int dimension, const std::vector<double> &sites, double size)
{
    std::vector<double> psi(sites.size() / dimension);
    for (size_t k = 0; k < sites.size(); k++) {
        psi[k / dimension] += size / M_PI * std::sin(2 * M_PI * sites[k]);
    }
    return psi;
}

// Seconds for the creation and the first masses, for later masses, and for Theta after them.
std::array<double, 3> time_diagrams(const otreg_prior *prior, int dimension,
                                    const std::vector<double> &sites, double displacement)
{
    std::vector<double> psi = make_weights(dimension, sites, displacement), masses(psi.size());
    const std::vector<double> next = make_weights(dimension, sites, displacement + 1e-4);
    otreg_transport *transport = nullptr;
    const double start = now();
    check(
        otreg_transport_create(prior, static_cast<int32_t>(psi.size()), sites.data(), &transport));
    check(otreg_transport_set_weights(transport, psi.data()));
    check(otreg_transport_get_masses(transport, masses.data()));
    const double first = now();
    check(otreg_transport_set_weights(transport, next.data()));
    check(otreg_transport_get_masses(transport, masses.data()));
    const double later = now();
    const int32_t *row_start = nullptr, *columns = nullptr;
    const double *values = nullptr;
    check(otreg_transport_get_theta(transport, &row_start, &columns, &values));
    const double end = now();
    otreg_transport_destroy(transport);
    return {first - start, later - first, end - first};
}

void compare(int dimension, int side, const Input &input)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
    const double cube[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    const int32_t wrapped[] = {1, 1, 1};
    otreg_prior *priors[2] = {};
    check(dimension == 2 ? otreg_prior_create_polygon(4, square, 1, &priors[0])
                         : otreg_prior_create_polyhedron(8, cube, 1, &priors[0]));
    check(otreg_prior_create_periodic(priors[0], wrapped, &priors[1]));
    const std::vector<double> sites = make_sites(dimension, side, input.on_grid);
    std::vector<double> ratios[3];
    for (int run = 0; run < 3; run++) {
        const auto plain = time_diagrams(priors[0], dimension, sites, input.displacement);
        const auto periodic = time_diagrams(priors[1], dimension, sites, input.displacement);
        for (size_t k = 0; k < plain.size(); k++) {
            ratios[k].push_back(periodic.at(k) / plain.at(k));
        }
    }
    std::printf("| %dD | %zu | %s | %.2f | %.2f | %.2f |\n", dimension, sites.size() / dimension,
                input.name, median(ratios[0]), median(ratios[1]), median(ratios[2]));
    std::fflush(stdout);
    otreg_prior_destroy(priors[0]);
    otreg_prior_destroy(priors[1]);
}

} // namespace

int main()
{
    std::printf("| | sites | input | first diagram | later diagram | with Theta |\n"
                "|---|---|---|---|---|---|\n");
    for (const int dimension : {2, 3}) {
        for (const Input &input : {Input{"random", false, 0}, Input{"grid", true, 0},
                                   Input{"random, cells carried by 0.05", false, 0.05}}) {
            compare(dimension, dimension == 2 ? 500 : input.on_grid ? 24 : 47, input);
        }
    }
}
