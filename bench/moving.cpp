// Times a diagram after the sites have moved, beside a new transport's, and the transport map.
#include "ours.hpp"

#include <cstdio>
#include <random>

namespace
{

std::mt19937_64 generator(1);

std::vector<double> scattered(size_t n)
{
    std::vector<double> points(2 * n);
    std::uniform_real_distribution<double> coordinate(-1, 1);
    std::generate(points.begin(), points.end(), [&] { return coordinate(generator); });
    return points;
}

// Each site moves by `step` spacings, in a direction of its own.
void move(std::vector<double> &sites, double step)
{
    double distance = step * 2 / std::sqrt(static_cast<double>(sites.size()) / 2);
    for (size_t k = 0; k < sites.size(); k += 2) {
        double angle = std::uniform_real_distribution<double>(0, 2 * M_PI)(generator);
        sites[k] += distance * std::cos(angle);
        sites[k + 1] += distance * std::sin(angle);
    }
}

// The seconds for the masses, and for those and Theta.
std::pair<double, double> time_results(const Transport &transport, size_t n, double start)
{
    std::vector<double> masses(n);
    const int32_t *row_start = nullptr, *columns = nullptr;
    const double *values = nullptr;
    require_ok(otreg_transport_get_masses(transport.get(), masses.data()));
    double for_masses = now() - start;
    require_ok(otreg_transport_get_theta(transport.get(), &row_start, &columns, &values));
    return {for_masses, now() - start};
}

void measure_moves(size_t n, double step)
{
    std::vector<double> sites = scattered(n), masses, with_theta;
    Transport kept = create_transport(sites, 1);
    time_results(kept, n, 0);
    for (int repeat = 0; repeat < 7; repeat++) {
        move(sites, step);
        double start = now();
        require_ok(otreg_transport_set_sites(kept.get(), sites.data()));
        auto moved = time_results(kept, n, start);
        start = now();
        auto fresh = time_results(create_transport(sites, 1), n, start);
        masses.push_back(moved.first / fresh.first);
        with_theta.push_back(moved.second / fresh.second);
    }
    std::printf("%9zu %6.2f %8.2f %11.2f\n", n, step, median(masses), median(with_theta));
}

void measure_map(int threads)
{
    std::vector<double> points = scattered(1000000), runs;
    std::vector<int32_t> found(points.size() / 2);
    Transport transport = create_transport(scattered(100000), threads);
    for (int repeat = 0; repeat < 5; repeat++) {
        double start = now();
        require_ok(otreg_transport_locate(transport.get(), static_cast<int32_t>(found.size()),
                                          points.data(), found.data()));
        runs.push_back(now() - start);
    }
    std::printf("Locating a million points among 100,000 sites on %d thread(s): %.3f s\n", threads,
                median(runs));
}

} // namespace

int main()
try {
    std::printf("A diagram after moves of `step` spacings, over one of a new transport.\n\n%9s %6s "
                "%8s %11s\n",
                "sites", "step", "masses", "with Theta");
    for (double step : {0.01, 0.1, 0.5}) {
        measure_moves(100000, step);
    }
    measure_moves(1000000, 0.1);
    std::printf("\n");
    measure_map(1);
    measure_map(2);
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "moving: %s\n", error.what());
    return 1;
}
