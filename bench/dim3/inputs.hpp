// Sites, weights and priors in [-1, 1]^3.
#ifndef BENCH_DIM3_INPUTS_HPP
#define BENCH_DIM3_INPUTS_HPP

#include <memory>
#include <otreg/otreg.h>
#include <string>
#include <vector>

using Vector = std::vector<double>;
using Prior = std::unique_ptr<otreg_prior, decltype(&otreg_prior_destroy)>;

struct SpatialInput {
    Vector sites;
    Vector first;              // psi of the first diagram
    std::vector<Vector> later; // and of those after it
};

// The kind is random, clustered, grid, half or tenth. The last two leave about that part of a
// grid's cells.
SpatialInput make_spatial_input(const std::string &kind, int n);

Vector random_points(int n, unsigned seed);

// The kind is cube, or one of voxels, mesh and function, with about so many elements.
Prior make_prior(const std::string &kind, int n_elements);

#endif
