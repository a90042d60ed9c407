// Times priors at two sizes, with about ten times the sites and the elements in the second.
#include "ours.hpp"

#include <array>
#include <cstdio>
#include <cstring>
#include <random>

namespace
{

using Prior = std::unique_ptr<otreg_prior, decltype(&otreg_prior_destroy)>;
using Point = std::array<double, 2>;

struct Size {
    int n_sites;
    int side; // of an image or a grid
};

const Size sizes[] = {{10000, 324}, {100000, 1024}};

// Two hills on a plain, over [-1, 1]^2.
double density_at(double x, double y)
{
    return 0.2 + std::exp(-8 * ((x - 0.3) * (x - 0.3) + y * y)) +
           0.5 * std::exp(-20 * ((x + 0.5) * (x + 0.5) + (y - 0.4) * (y - 0.4)));
}

otreg_status image(Size size, otreg_prior **prior)
{
    std::vector<double> pixels;
    for (int row = 0; row < size.side; row++) {
        for (int column = 0; column < size.side; column++) {
            pixels.push_back(
                density_at((2.0 * column + 1) / size.side - 1, (2.0 * row + 1) / size.side - 1));
        }
    }
    const double box[] = {-1, -1, 1, 1};
    return otreg_prior_create_image(size.side, size.side, pixels.data(), box, prior);
}

// A grid of halved squares, with a P1 density. `place` moves its nodes from [-1, 1]^2.
template <Point (*place)(double, double)> otreg_status mesh(Size size, otreg_prior **prior)
{
    std::vector<double> nodes, density;
    std::vector<int32_t> triangles;
    int side = size.side;
    for (int row = 0, node = 0; row <= side; row++) {
        for (int column = 0; column <= side; column++, node++) {
            Point at = place(2.0 * column / side - 1, 2.0 * row / side - 1);
            nodes.insert(nodes.end(), at.begin(), at.end());
            density.push_back(density_at(at[0], at[1]));
            if (row < side && column < side) {
                int above = node + side + 1;
                triangles.insert(triangles.end(),
                                 {node, node + 1, above + 1, node, above + 1, above});
            }
        }
    }
    return otreg_prior_create_mesh(static_cast<int32_t>(density.size()), nodes.data(),
                                   2 * side * side, triangles.data(), density.data(), prior);
}

Point even(double x, double y)
{
    return {x, y};
}

// Towards two slanted lines, along which the triangles become needles.
Point graded(double x, double y)
{
    double u = x * x * x, v = y * y * y;
    return {0.8 * u - 0.6 * v, 0.6 * u + 0.8 * v};
}

// A flower with as many vertices as there are sites.
otreg_status polygon(Size size, otreg_prior **prior)
{
    std::vector<double> vertices;
    for (int k = 0; k < size.n_sites; k++) {
        double angle = 2 * M_PI * k / size.n_sites, radius = 1 + 0.2 * std::sin(7 * angle);
        vertices.insert(vertices.end(), {radius * std::cos(angle), radius * std::sin(angle)});
    }
    return otreg_prior_create_polygon(size.n_sites, vertices.data(), 1, prior);
}

struct Case {
    const char *name;
    otreg_status (*create)(Size size, otreg_prior **prior);
    bool is_matched;
};

// One case at one size, with sites scattered over [-1, 1]^2.
class Problem
{
public:
    Problem(const Case &kind, Size size) : sites(2 * size.n_sites), zeros(size.n_sites)
    {
        std::mt19937_64 random(1);
        std::uniform_real_distribution<double> coordinate(-1, 1);
        std::generate(sites.begin(), sites.end(), [&] { return coordinate(random); });
        otreg_prior *created = nullptr;
        double start = now();
        require_ok(kind.create(size, &created));
        creation_seconds = now() - start;
        prior.reset(created);
    }

    // The first diagram, with the transport's creation, masses, cost and Theta.
    double time_diagram() const
    {
        double start = now();
        Transport transport = create();
        double seconds = now() - start;
        return seconds + our_answer(transport, sites, zeros).seconds;
    }

    // To equal masses, within a millionth, from the Voronoi cells.
    void print_match() const
    {
        double total = 0;
        require_ok(otreg_prior_get_mass(prior.get(), &total));
        std::vector<double> masses(zeros.size(), total / static_cast<double>(zeros.size()));
        Transport transport = create();
        int32_t steps = 0;
        auto count = [](int32_t step, double /*error*/, void *user) {
            *static_cast<int32_t *>(user) = step;
            return 0;
        };
        require_ok(otreg_transport_set_match_monitor(transport.get(), count, &steps));
        double start = now();
        require_ok(otreg_transport_match(transport.get(), masses.data(), 1e-6));
        std::printf(" %8.2f %5d", now() - start, steps);
    }

    double creation_seconds = 0;

private:
    Transport create() const
    {
        otreg_transport *transport = nullptr;
        require_ok(otreg_transport_create(prior.get(), static_cast<int32_t>(zeros.size()),
                                          sites.data(), &transport));
        return {transport, otreg_transport_destroy};
    }

    Prior prior{nullptr, otreg_prior_destroy};
    std::vector<double> sites, zeros;
};

void measure(const Case &kind)
{
    Problem small(kind, sizes[0]), large(kind, sizes[1]);
    std::vector<double> small_runs, large_runs;
    for (int repeat = 0; repeat < 7; repeat++) {
        small_runs.push_back(small.time_diagram());
        large_runs.push_back(large.time_diagram());
    }
    std::printf("%-8s %8.3f %8.3f %8.3f %8.3f %6.1f", kind.name, small.creation_seconds,
                large.creation_seconds, median(small_runs), median(large_runs),
                median(large_runs) / median(small_runs));
    if (kind.is_matched) {
        small.print_match();
        large.print_match();
    }
    std::printf("\n");
    std::fflush(stdout);
}

} // namespace

int main(int argc, char **argv)
try {
    const Case cases[] = {{"image", image, true},
                          {"mesh", mesh<even>, true},
                          {"graded", mesh<graded>, false},
                          {"polygon", polygon, false}};
    auto is_chosen = [&](const Case &kind) {
        return argc == 1 || (argc == 2 && std::strcmp(argv[1], kind.name) == 0);
    };
    if (std::none_of(std::begin(cases), std::end(cases), is_chosen)) {
        std::fputs("usage: priors [image | mesh | graded | polygon]\n", stderr);
        return 2;
    }
    std::printf("Seconds on one thread, for 10,000 sites on 324^2 and 100,000 on 1024^2.\n\n"
                "%-8s %17s %17s %6s %14s %14s\n",
                "", "the prior", "one diagram", "ratio", "match, steps", "match, steps");
    for (const Case &kind : cases) {
        if (is_chosen(kind)) {
            measure(kind);
        }
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "priors: %s\n", error.what());
    return 1;
}
