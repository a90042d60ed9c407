// Laguerre cells from CGAL's regular triangulation.
#ifndef BENCH_PEER_HPP
#define BENCH_PEER_HPP

#include "answer.hpp"

// Theta is timed as an unsorted list of edges: CGAL is not charged for a CSR matrix.
Answer cgal_answer(const std::vector<double> &sites, const std::vector<double> &psi);

#endif
