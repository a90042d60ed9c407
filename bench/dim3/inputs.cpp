#include "inputs.hpp"

#include "ours.hpp"

#include <cmath>
#include <random>

namespace
{

// With m a side, from -1 to 1, and x running fastest.
Vector grid_nodes(int m)
{
    Vector nodes;
    for (int k = 0; k < m * m * m; k++) {
        for (int line : {k % m, k / m % m, k / m / m}) {
            nodes.push_back(-1 + line * (2.0 / (m - 1)));
        }
    }
    return nodes;
}

// Deals random points out to cubes, whose sides fall from 0.4 to 0.004.
void cluster(Vector &points)
{
    constexpr int clusters = 21;
    const Vector centres = random_points(clusters, 4);
    for (size_t k = 0; k < points.size(); k++) {
        size_t which = k / 3 % clusters;
        points[k] = 0.8 * centres[3 * which + k % 3] +
                    0.2 * std::pow(10, -0.1 * static_cast<double>(which)) * points[k];
    }
}

int side_for(double n)
{
    return std::max(2, static_cast<int>(std::lround(std::cbrt(n))));
}

// Like a solve, they close in on the first weights: each is a quarter as far from them as the one
// before, by a wave and by noise that at first is large enough to empty cells.
std::vector<Vector> approach(const Vector &sites, const Vector &goal)
{
    std::mt19937_64 random(goal.size());
    std::uniform_real_distribution<double> noise(-1, 1);
    const double area = 4 / std::pow(static_cast<double>(goal.size()), 2.0 / 3);
    std::vector<Vector> later;
    for (double distance : {1.0, 1.0 / 4, 1.0 / 16, 1.0 / 64, 1.0 / 256, 0.0}) {
        Vector &psi = later.emplace_back(goal);
        for (size_t i = 0; i < psi.size(); i++) {
            const double *at = &sites[3 * i];
            double wave =
                0.02 * std::sin(5 * at[0] + 1) * std::cos(4 * at[1]) * std::cos(3 * at[2]);
            psi[i] += distance * (wave + area * noise(random));
        }
    }
    return later;
}

int smooth_density(int32_t n, const double *at, double *density, void * /*user*/)
{
    for (int32_t k = 0; k < n; k++, at += 3) {
        density[k] = 2 + std::sin(3 * at[0] + 2 * at[1] + at[2]);
    }
    return 0;
}

Vector density_at(const Vector &points)
{
    Vector values(points.size() / 3);
    smooth_density(static_cast<int32_t>(values.size()), points.data(), values.data(), nullptr);
    return values;
}

otreg_status create_mesh(int cubes, otreg_prior **prior)
{
    const int m = cubes + 1;
    std::vector<int32_t> tetrahedra;
    for (int cube = 0; cube < cubes * cubes * cubes; cube++) {
        int first = cube % cubes + m * (cube / cubes % cubes + m * (cube / cubes / cubes));
        int step[] = {1, m, m * m};
        do {
            tetrahedra.insert(tetrahedra.end(), {first, first + step[0], first + step[0] + step[1],
                                                 first + 1 + m + m * m});
        } while (std::next_permutation(step, step + 3));
    }
    Vector nodes = grid_nodes(m);
    return otreg_prior_create_mesh_3d(m * m * m, nodes.data(),
                                      static_cast<int32_t>(tetrahedra.size() / 4),
                                      tetrahedra.data(), density_at(nodes).data(), prior);
}

} // namespace

Vector random_points(int n, unsigned seed)
{
    std::mt19937_64 random(seed);
    std::uniform_real_distribution<double> coordinate(-1, 1);
    Vector points(3 * static_cast<size_t>(n));
    std::generate(points.begin(), points.end(), [&] { return coordinate(random); });
    return points;
}

SpatialInput make_spatial_input(const std::string &kind, int n)
{
    const bool is_random = kind == "random" || kind == "clustered";
    if (!is_random && kind != "grid" && kind != "half" && kind != "tenth") {
        throw std::runtime_error("there is no input named " + kind);
    }
    Vector sites = is_random ? random_points(n, 1) : grid_nodes(side_for(n));
    if (kind == "clustered") {
        cluster(sites);
    }
    Vector psi(sites.size() / 3);
    const double height = kind == "half" ? 0.075 : kind == "tenth" ? 0.2 : 0;
    for (size_t i = 0; i < psi.size(); i++) {
        const double *at = &sites[3 * i];
        psi[i] = height * std::sin(7 * at[0]) * std::cos(5 * at[1]) * std::cos(6 * at[2] + 1);
    }
    return {sites, psi, approach(sites, psi)};
}

Prior make_prior(const std::string &kind, int n_elements)
{
    otreg_prior *prior = nullptr;
    const int m = side_for(kind == "voxels" ? n_elements : n_elements / 6.0);
    if (kind == "voxels") {
        const double box[] = {-1, -1, -1, 1, 1, 1};
        require_ok(
            otreg_prior_create_voxels(m, m, m, density_at(grid_nodes(m)).data(), box, &prior));
    } else if (kind == "mesh") {
        require_ok(create_mesh(m, &prior));
    } else if (kind == "function") {
        require_ok(otreg_prior_create_function(make_prior("mesh", n_elements).get(), smooth_density,
                                               nullptr, 4, &prior));
    } else {
        require_ok(otreg_prior_create_polyhedron(8, grid_nodes(2).data(), 1, &prior));
    }
    return {prior, otreg_prior_destroy};
}
