// Times priors at two sizes, with ten times the sites and the elements in the second.
#include "ours.hpp"
#include "peer.hpp"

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

// Two hills on a plain, over [-1, 1]^2.
double density_at(double x, double y)
{
    return 0.2 + std::exp(-8 * ((x - 0.3) * (x - 0.3) + y * y)) +
           0.5 * std::exp(-20 * ((x + 0.5) * (x + 0.5) + (y - 0.4) * (y - 0.4)));
}

double one(double /*x*/, double /*y*/)
{
    return 1;
}

// Nothing but a few specks.
double specks_at(double x, double y)
{
    return std::abs(std::sin(9 * x)) < 0.02 && std::abs(std::sin(8 * y)) < 0.02 ? 1 : 0;
}

template <double (*value)(double, double)> otreg_status image(Size size, otreg_prior **prior)
{
    std::vector<double> pixels;
    for (int row = 0; row < size.side; row++) {
        for (int column = 0; column < size.side; column++) {
            pixels.push_back(
                value((2.0 * column + 1) / size.side - 1, (2.0 * row + 1) / size.side - 1));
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

// A disc of needles round its centre, as many as there are sites, with a P1 density.
template <double (*value)(double, double)> otreg_status fan(Size size, otreg_prior **prior)
{
    std::vector<double> nodes = {0, 0}, density = {value(0, 0)};
    std::vector<int32_t> triangles;
    for (int k = 0; k < size.n_sites; k++) {
        Point at = {std::cos(2 * M_PI * k / size.n_sites), std::sin(2 * M_PI * k / size.n_sites)};
        nodes.insert(nodes.end(), at.begin(), at.end());
        density.push_back(value(at[0], at[1]));
        triangles.insert(triangles.end(), {0, 1 + k, 1 + (k + 1) % size.n_sites});
    }
    return otreg_prior_create_mesh(size.n_sites + 1, nodes.data(), size.n_sites, triangles.data(),
                                   density.data(), prior);
}

// The hills as a callback, on two triangles for each square of the grid.
otreg_status function(Size size, otreg_prior **prior)
{
    otreg_prior *square = nullptr;
    const double corners[] = {-1, -1, 1, -1, 1, 1, -1, 1};
    require_ok(otreg_prior_create_polygon(4, corners, 1, &square));
    Prior owner(square, otreg_prior_destroy);
    auto density = [](int32_t n, const double *points, double *values, void * /*user*/) {
        for (int32_t k = 0; k < n; k++) {
            values[k] = density_at(points[2 * k], points[2 * k + 1]);
        }
        return 0;
    };
    return otreg_prior_create_function(square, density, nullptr, 2.9 / size.side, prior);
}

struct Case {
    const char *name;
    otreg_status (*create)(Size size, otreg_prior **prior);
    int side; // for 100,000 sites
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

    // The first diagram, with the transport's creation, masses, cost and Theta; then one that
    // follows it, with weights that move each cell by a tenth of the domain.
    std::array<double, 2> time_diagrams() const
    {
        std::vector<double> psi(zeros.size());
        for (size_t i = 0; i < psi.size(); i++) {
            psi[i] = 0.1 * std::sin(2 * sites[2 * i]) * std::cos(sites[2 * i + 1]);
        }
        double start = now();
        Transport transport = create();
        double creation = now() - start;
        double first = creation + our_answer(transport, sites, zeros).seconds;
        return {first, our_answer(transport, sites, psi).seconds};
    }

    double time_cgal() const { return cgal_answer(sites, zeros).seconds; }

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
    Problem small(kind, {10000, static_cast<int>(std::lround(kind.side / std::sqrt(10)))});
    Problem large(kind, {100000, kind.side});
    std::vector<double> first, later, growth;
    for (int repeat = 0; repeat < 5; repeat++) {
        double small_seconds = small.time_diagrams()[0], unit = large.time_cgal();
        std::array<double, 2> seconds = large.time_diagrams();
        first.push_back(seconds[0] / unit);
        later.push_back(seconds[1] / unit);
        growth.push_back(seconds[0] / small_seconds);
    }
    std::printf("%-9s %10.3f %8.2f %8.2f %8.1f\n", kind.name, large.creation_seconds, median(first),
                median(later), median(growth));
    std::fflush(stdout);
}

} // namespace

int main(int argc, char **argv)
try {
    const Case cases[] = {{"image", image<density_at>, 512},
                          {"photo", image<density_at>, 4096},
                          {"specks", image<specks_at>, 1024},
                          {"mesh", mesh<even>, 362},
                          {"fine", mesh<even>, 1024},
                          {"graded", mesh<graded>, 362},
                          {"function", function, 128},
                          {"polygon", polygon, 0},
                          {"fan", fan<one>, 0},
                          {"p1-fan", fan<density_at>, 0}};
    auto is_chosen = [&](const Case &kind) {
        return argc == 1 || std::any_of(argv + 1, argv + argc, [&](const char *name) {
                   return std::strcmp(name, kind.name) == 0;
               });
    };
    if (std::none_of(std::begin(cases), std::end(cases), is_chosen)) {
        std::fputs("usage: priors [CASE]..., of", stderr);
        for (const Case &kind : cases) {
            std::fprintf(stderr, " %s", kind.name);
        }
        std::fputs("\n", stderr);
        return 2;
    }
    std::printf("100,000 sites on one thread. Diagrams are in units of CGAL's in a plain square;\n"
                "the growth is from a tenth of the sites and elements.\n\n"
                "%-9s %10s %8s %8s %8s\n",
                "", "prior, s", "first", "later", "growth");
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
