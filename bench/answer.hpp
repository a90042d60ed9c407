// What both codes compute for one diagram on [-1, 1]^2, and how the two are compared.
#ifndef BENCH_ANSWER_HPP
#define BENCH_ANSWER_HPP

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

struct Answer {
    std::vector<double> masses;
    std::vector<double> theta_x; // Theta times the sites' x: every entry takes part
    double cost = 0;
    double seconds = 0; // for masses, cost and Theta alone
    double bytes = 0;   // on the heap, while all three are held
};

inline double largest_difference(const std::vector<double> &a, const std::vector<double> &b)
{
    double largest = 0;
    for (size_t i = 0; i < a.size(); i++) {
        double difference = std::abs(a[i] - b[i]);
        largest = difference <= largest ? largest : std::isnan(difference) ? INFINITY : difference;
    }
    return largest;
}

// The tolerances are those of the peer, whose corners are rounded without a check. An entry of
// Theta x is a sum of lengths.
inline void require_agreement(const Answer &ours, const Answer &peer)
{
    if (!(largest_difference(ours.masses, peer.masses) <= 1e-10)) {
        throw std::runtime_error("the masses differ from CGAL's");
    }
    if (!(std::abs(ours.cost - peer.cost) <= 1e-9 * peer.cost)) {
        throw std::runtime_error("the cost differs from CGAL's");
    }
    if (!(largest_difference(ours.theta_x, peer.theta_x) <= 1e-7)) {
        throw std::runtime_error("Theta differs from CGAL's");
    }
}

#endif
