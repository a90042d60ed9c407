// Times inputs that make other codes quadratic, at one size and at ten times that size.
#include "ours.hpp"

#include <array>
#include <cstdio>
#include <random>

namespace
{

using Point = std::array<double, 2>;

double noise()
{
    static std::mt19937_64 random(1);
    return std::uniform_real_distribution<double>(-1, 1)(random);
}

Point on_circle(int i, int n)
{
    return {std::cos(2 * M_PI * i / n), std::sin(2 * M_PI * i / n)};
}

Point scattered(int /*i*/, int /*n*/)
{
    return {noise(), noise()};
}

Point round_a_centre(int i, int n)
{
    return i == 0 ? Point{0, 0} : on_circle(i, n);
}

Point sorted(int i, int n)
{
    return {2.0 * i / n - 1, noise()};
}

Point on_a_line(int i, int n)
{
    return {2.0 * i / n - 1, 0.6 * i / n};
}

Point on_two_lines(int i, int n)
{
    return i % 2 ? Point{1.0 * i / n, 0} : Point{-0.5, 1.0 * i / n - 0.5};
}

Point on_a_parabola(int i, int n)
{
    return {1.0 * i / n, 1.0 * i / n * i / n};
}

Point in_tight_clusters(int i, int /*n*/)
{
    return {0.15 * (i % 10) - 0.7 + 1e-9 * noise(), 0.1 * (i % 10 % 3) + 1e-9 * noise()};
}

Point on_a_decimal_grid(int i, int n)
{
    int side = static_cast<int>(std::sqrt(n)), row = i / side;
    return {1.9 * (i % side) / side - 0.95, 1.9 * row / side - 0.95};
}

std::vector<double> points(int n, Point (*place)(int, int))
{
    std::vector<double> coordinates;
    for (int i = 0; i < n; i++) {
        Point at = place(i, n);
        coordinates.insert(coordinates.end(), at.begin(), at.end());
    }
    return coordinates;
}

struct Shape {
    const char *name;
    Point (*place)(int i, int n);
    bool round_domain; // with a tenth as many edges as there are sites
};

// Of creation, the Voronoi diagram, and two more with weights that hide many sites.
double seconds(const Shape &shape, int n)
{
    std::vector<double> sites = points(n, shape.place), psi(n), runs;
    std::vector<double> domain = points(shape.round_domain ? n / 10 : 4, on_circle);
    for (double &coordinate : domain) {
        coordinate *= shape.round_domain ? 1 : 2;
    }
    for (int repeat = 0; repeat < 3; repeat++) {
        double start = now();
        Transport transport = create_transport(sites, 1, domain);
        double total = now() - start;
        for (double size : {0.0, 1.0 / n / n, 1.0 / n}) {
            std::generate(psi.begin(), psi.end(), [&] { return size * noise(); });
            total += our_answer(transport, sites, psi).seconds;
        }
        runs.push_back(total);
    }
    return median(runs);
}

} // namespace

int main()
try {
    const Shape shapes[] = {
        {"scattered", scattered, false},
        {"10,000 edges", scattered, true},
        {"100,000 neighbours", round_a_centre, false},
        {"sorted", sorted, false},
        {"on a line", on_a_line, false},
        {"on two lines", on_two_lines, false},
        {"on a circle", on_circle, false},
        {"on a parabola", on_a_parabola, false},
        {"clusters 1e-9 wide", in_tight_clusters, false},
        {"decimal grid", on_a_decimal_grid, false},
    };
    std::printf(
        "Seconds for three diagrams on one thread. Quadratic time would give a ratio of 100.\n\n"
        "%-20s %9s %9s %6s\n",
        "sites", "100,000", "1,000,000", "ratio");
    for (const Shape &shape : shapes) {
        double small = seconds(shape, 100000), large = seconds(shape, 1000000);
        std::printf("%-20s %9.3f %9.3f %6.1f\n", shape.name, small, large, large / small);
        std::fflush(stdout);
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "shapes: %s\n", error.what());
    return 1;
}
