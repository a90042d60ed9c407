// The matching problems of the benchmark. All priors lie in [-1, 1]^2 or [-1, 1]^3.
#ifndef BENCH_MATCH_PROBLEMS_HPP
#define BENCH_MATCH_PROBLEMS_HPP

#include <memory>
#include <otreg/otreg.h>
#include <string>
#include <vector>

struct Problem {
    std::unique_ptr<otreg_prior, decltype(&otreg_prior_destroy)> prior{nullptr,
                                                                       otreg_prior_destroy};
    std::vector<double> sites;
};

extern const char *const problem_names;

// Sites and elements are `scale` times as many as the table in the manual has.
Problem make_problem(const std::string &name, double scale);

#endif
