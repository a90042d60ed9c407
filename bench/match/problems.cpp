#include "problems.hpp"

#include "../ours.hpp"

#include <random>
#include <set>

const char *const problem_names = "uniform,cluster,image,mesh,pixels,pixel-triangles,squares,"
                                  "squares-joined,crowded,crowded-joined,towns,towns-joined";

namespace
{

constexpr int fine_side = 1024; // of the grid on which the sparse priors lie

// Two hills on a plain.
double density_at(double x, double y)
{
    return 0.2 + std::exp(-8 * ((x - 0.3) * (x - 0.3) + y * y)) +
           0.5 * std::exp(-20 * ((x + 0.5) * (x + 0.5) + (y - 0.4) * (y - 0.4)));
}

otreg_prior *image_of(int side, const std::vector<double> &pixels)
{
    const double box[] = {-1, -1, 1, 1};
    otreg_prior *prior = nullptr;
    require_ok(otreg_prior_create_image(side, side, pixels.data(), box, &prior));
    return prior;
}

otreg_prior *smooth_image(int side)
{
    std::vector<double> pixels;
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            pixels.push_back(density_at((2.0 * column + 1) / side - 1, (2.0 * row + 1) / side - 1));
        }
    }
    return image_of(side, pixels);
}

otreg_prior *smooth_mesh(int side)
{
    std::vector<double> nodes, density;
    std::vector<int32_t> triangles;
    for (int row = 0, node = 0; row <= side; row++) {
        for (int column = 0; column <= side; column++, node++) {
            double x = 2.0 * column / side - 1, y = 2.0 * row / side - 1;
            nodes.insert(nodes.end(), {x, y});
            density.push_back(density_at(x, y));
            if (row < side && column < side) {
                int above = node + side + 1;
                triangles.insert(triangles.end(),
                                 {node, node + 1, above + 1, node, above + 1, above});
            }
        }
    }
    otreg_prior *prior = nullptr;
    require_ok(otreg_prior_create_mesh(static_cast<int32_t>(density.size()), nodes.data(),
                                       2 * side * side, triangles.data(), density.data(), &prior));
    return prior;
}

// Squares of the fine grid, with lognormal densities, and sites spread evenly over them.
class Squares
{
public:
    enum Layout { scattered, clustered, joined };

    Squares(int count, Layout layout)
    {
        std::set<int> taken;
        const int row = static_cast<int>(std::ceil(std::sqrt(count)));
        for (int k = 0; static_cast<int>(taken.size()) < count; k++) {
            taken.insert(layout == joined ? k / row * fine_side + k % row : draw(layout, k));
        }
        indices.assign(taken.begin(), taken.end());
        for (int k = 0; k < count; k++) {
            densities.push_back(std::lognormal_distribution<double>()(random));
        }
    }

    otreg_prior *image() const
    {
        std::vector<double> pixels(static_cast<size_t>(fine_side) * fine_side);
        for (size_t k = 0; k < indices.size(); k++) {
            pixels[indices[k]] = densities[k];
        }
        return image_of(fine_side, pixels);
    }

    otreg_prior *triangles() const
    {
        std::vector<double> nodes, values;
        std::vector<int32_t> corners;
        for (size_t k = 0; k < indices.size(); k++) {
            for (int corner = 0; corner < 4; corner++) {
                append(nodes, indices[k], corner & 1, corner >> 1);
            }
            const auto first = static_cast<int32_t>(4 * k);
            corners.insert(corners.end(),
                           {first, first + 1, first + 3, first, first + 3, first + 2});
            values.insert(values.end(), 2, densities[k]);
        }
        otreg_prior *prior = nullptr;
        require_ok(otreg_prior_create_triangles(static_cast<int32_t>(nodes.size() / 2),
                                                nodes.data(), static_cast<int32_t>(values.size()),
                                                corners.data(), values.data(), &prior));
        return prior;
    }

    std::vector<double> sites(int n)
    {
        std::vector<double> points;
        for (int k = 0; k < n; k++) {
            double x = unit(), y = unit();
            append(points, indices[random() % indices.size()], x, y);
        }
        return points;
    }

private:
    double unit() { return std::uniform_real_distribution<double>()(random); }

    // Clustered squares lie round twelve centres, as towns do on continents.
    int draw(Layout layout, int k)
    {
        int index = 0;
        for (int axis = 0; axis < 2; axis++) {
            double centre = 0.5 + 0.35 * std::sin((2.4 + axis) * (k % 12));
            double at = layout == scattered
                            ? unit()
                            : std::normal_distribution<double>(centre, 0.04)(random);
            index =
                index * fine_side + std::clamp(static_cast<int>(at * fine_side), 0, fine_side - 1);
        }
        return index;
    }

    static void append(std::vector<double> &points, int index, double x, double y)
    {
        const int column = index % fine_side, row = index / fine_side;
        points.insert(points.end(),
                      {2 * (column + x) / fine_side - 1, 2 * (row + y) / fine_side - 1});
    }

    std::mt19937_64 random{2};
    std::vector<int> indices;
    std::vector<double> densities;
};

Problem sparse_problem(const std::string &name, double scale)
{
    const bool is_pixels = name.rfind("pixel", 0) == 0, is_towns = name.rfind("towns", 0) == 0;
    const double count = is_pixels  ? 30
                         : is_towns ? 2141
                                    : 300,
                 n = is_pixels                       ? 100
                     : name.rfind("crowded", 0) == 0 ? 3000
                                                     : 1000;
    Squares::Layout layout = is_towns ? Squares::clustered : Squares::scattered;
    Squares squares(static_cast<int>(scale * count),
                    name.find("joined") != std::string::npos ? Squares::joined : layout);
    Problem problem;
    problem.prior.reset(name == "pixels" ? squares.image() : squares.triangles());
    problem.sites = squares.sites(static_cast<int>(scale * n));
    return problem;
}

} // namespace

Problem make_problem(const std::string &name, double scale)
{
    if (("," + std::string(problem_names) + ",").find("," + name + ",") == std::string::npos) {
        throw std::runtime_error("there is no problem " + name);
    }
    if (name != "uniform" && name != "cluster" && name != "image" && name != "mesh") {
        return sparse_problem(name, scale);
    }
    Problem problem;
    const auto side = [&](double length) { return static_cast<int>(length * std::sqrt(scale)); };
    otreg_prior *prior = name == "image"  ? smooth_image(side(512))
                         : name == "mesh" ? smooth_mesh(side(362))
                                          : nullptr;
    if (!prior) {
        const double square[] = {-1, -1, 1, -1, 1, 1, -1, 1};
        require_ok(otreg_prior_create_polygon(4, square, 1, &prior));
    }
    problem.prior.reset(prior);
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> even(-1, 1);
    std::normal_distribution<double> near_corner(-0.8, 0.04);
    problem.sites.resize(2 * static_cast<size_t>(1e5 * scale));
    for (double &x : problem.sites) {
        x = name == "cluster" ? near_corner(random) : even(random);
    }
    return problem;
}
