// The paper's standard problem, solved by the default method from the Voronoi cells.
#ifndef BENCH_STANDARD_HPP
#define BENCH_STANDARD_HPP

#include <vector>

struct StandardSolve {
    std::vector<double> sites;
    std::vector<std::vector<double>> iterates; // psi at the start, and after each step
    double library_seconds = 0;
    long diagrams = 0;
};

StandardSolve solve_standard(int level, int threads);

#endif
