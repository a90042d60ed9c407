// Masses, cost and Theta on [-1, 1]^3 by other libraries.
#ifndef BENCH_DIM3_PEERS_HPP
#define BENCH_DIM3_PEERS_HPP

#include "answer.hpp"

// From a regular triangulation of CGAL's. The sites must span space.
Answer cgal_answer_3d(const std::vector<double> &sites, const std::vector<double> &psi);
// For psi = 0 and sites within the closed cube. It leaves the cost at 0.
Answer voro_answer(const std::vector<double> &sites);

#endif
