// The benchmark's sites, and the weights through which they move.
#ifndef BENCH_INPUTS_HPP
#define BENCH_INPUTS_HPP

#include <string>
#include <vector>

struct Input {
    std::vector<double> sites;
    std::vector<double> first;              // psi of the first diagram
    std::vector<std::vector<double>> later; // and of those after it
};

// The kind is uniform, clustered, mesh, emptied or solve. Meshes come close to n sites.
Input make_input(const std::string &kind, int n);

#endif
