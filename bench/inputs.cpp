#include "inputs.hpp"

#include "standard.hpp"

#include <cmath>
#include <random>
#include <stdexcept>

namespace
{

using Random = std::mt19937_64;

// Sites, and the area that a cell has near each.
struct Cloud {
    std::vector<double> sites, areas;

    void add(double x, double y, double area)
    {
        sites.insert(sites.end(), {x, y});
        areas.push_back(area);
    }
};

Cloud uniform_cloud(int n, Random &random)
{
    std::uniform_real_distribution<double> coordinate(-1, 1);
    Cloud cloud;
    for (int i = 0; i < n; i++) {
        double x = coordinate(random);
        cloud.add(x, coordinate(random), 4.0 / n);
    }
    return cloud;
}

// Gaussian clusters with deviations from 0.1 down to 0.001.
Cloud clustered_cloud(int n, Random &random)
{
    constexpr int clusters = 21;
    Cloud centres = uniform_cloud(clusters, random), cloud;
    std::normal_distribution<double> normal;
    for (int i = 0; i < n; i++) {
        int cluster = i % clusters;
        double deviation = std::pow(10, -1 - 0.1 * cluster);
        double x = 0.8 * centres.sites[2 * cluster] + deviation * normal(random);
        double y = 0.8 * centres.sites[2 * cluster + 1] + deviation * normal(random);
        cloud.add(x, y, 2 * M_PI * deviation * deviation * clusters / n);
    }
    return cloud;
}

// The level at which the paper's mesh has about n nodes.
int level_for(int n)
{
    return static_cast<int>(std::lround(std::log2(n / 2.0) / 2));
}

// The nodes of that mesh: a grid, and the centres of its squares.
Cloud mesh_nodes(int level)
{
    int side = 1 << level;
    Cloud cloud;
    for (int row = -side; row <= side; row++) {
        for (int column = -side + (row & 1); column <= side; column += 2) {
            cloud.add(1.0 * column / side, 1.0 * row / side, 2.0 / side / side);
        }
    }
    return cloud;
}

// Like a solve, they close in on the first weights: each is a quarter as far from them as the one
// before, by a wave and by noise that at first is large enough to empty cells.
std::vector<std::vector<double>> approach(const Cloud &cloud, const std::vector<double> &goal,
                                          Random &random)
{
    std::uniform_real_distribution<double> noise(-1, 1);
    std::vector<std::vector<double>> later;
    for (double distance : {1.0, 1.0 / 4, 1.0 / 16, 1.0 / 64, 1.0 / 256, 0.0}) {
        std::vector<double> &psi = later.emplace_back(goal);
        for (size_t i = 0; i < psi.size(); i++) {
            double wave =
                0.02 * std::sin(5 * cloud.sites[2 * i] + 1) * std::cos(4 * cloud.sites[2 * i + 1]);
            psi[i] += distance * (wave + cloud.areas[i] * noise(random));
        }
    }
    return later;
}

// The first diagram is the optimum's, and the later ones are the solve's from its start.
Input solve_input(int level)
{
    StandardSolve solve = solve_standard(level, 0);
    return {solve.sites, solve.iterates.back(), solve.iterates};
}

} // namespace

Input make_input(const std::string &kind, int n)
{
    Random random(n);
    Cloud cloud;
    if (kind == "solve") {
        return solve_input(std::min(level_for(n), 10));
    }
    if (kind == "uniform" || kind == "clustered") {
        cloud = kind == "uniform" ? uniform_cloud(n, random) : clustered_cloud(n, random);
    } else if (kind == "mesh" || kind == "emptied") {
        cloud = mesh_nodes(level_for(n));
    } else {
        throw std::runtime_error("there is no input named " + kind);
    }
    std::vector<double> psi(cloud.areas.size());
    for (size_t i = 0; kind == "emptied" && i < psi.size(); i++) {
        psi[i] = 0.2 * std::sin(7 * cloud.sites[2 * i]) * std::cos(5 * cloud.sites[2 * i + 1]);
    }
    return {cloud.sites, psi, approach(cloud, psi, random)};
}
