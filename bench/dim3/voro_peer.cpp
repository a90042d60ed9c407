#include "measure.hpp"
#include "peers.hpp"

#include <voro++/voro++.hh>

Answer voro_answer(const std::vector<double> &sites)
{
    const size_t n = sites.size() / 3;
    Answer answer;
    answer.masses.resize(n);
    answer.theta_x.resize(n);
    double start = now();
    // It drops sites on the upper walls, and does best with about five sites a block.
    const double wall = 1 + 1e-14;
    const int blocks = static_cast<int>(std::cbrt(static_cast<double>(n) / 5)) + 1;
    voro::container box(-wall, wall, -wall, wall, -wall, wall, blocks, blocks, blocks, false, false,
                        false, 8);
    for (size_t i = 0; i < n; i++) {
        box.put(static_cast<int>(i), sites[3 * i], sites[3 * i + 1], sites[3 * i + 2]);
    }
    voro::voronoicell_neighbor cell;
    std::vector<int> neighbours;
    std::vector<double> areas;
    voro::c_loop_all loop(box);
    for (bool more = loop.start(); more; more = loop.inc()) {
        if (!box.compute_cell(cell, loop)) {
            continue;
        }
        const double *own = &sites[3 * loop.pid()];
        answer.masses[loop.pid()] = cell.volume();
        cell.neighbors(neighbours);
        cell.face_areas(areas);
        for (size_t k = 0; k < areas.size(); k++) {
            if (neighbours[k] >= 0) {
                const double *other = &sites[3 * neighbours[k]];
                double x = other[0] - own[0], y = other[1] - own[1], z = other[2] - own[2];
                answer.theta_x[loop.pid()] += areas[k] * x / std::sqrt(x * x + y * y + z * z);
            }
        }
    }
    answer.seconds = now() - start;
    return answer;
}
