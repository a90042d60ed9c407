// CGAL at its best: one spatially sorted insertion of all sites with filtered predicates, each
// corner computed once in doubles, and only the cells that reach the boundary clipped.
#include "peer.hpp"

#include "measure.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Regular_triangulation_2.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

namespace
{

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Vector = Kernel::Vector_2;

struct Corner {
    Vector at;
    int across; // the site beyond the edge that starts here; negative on the boundary
};

struct Coupling {
    int first, second;
    double value;
};

// A vertex holds its site's index, and a face its corner, or NaN if that is of no use.
using Triangulation = CGAL::Regular_triangulation_2<
    Kernel, CGAL::Triangulation_data_structure_2<
                CGAL::Triangulation_vertex_base_with_info_2<
                    int, Kernel, CGAL::Regular_triangulation_vertex_base_2<Kernel>>,
                CGAL::Triangulation_face_base_with_info_2<
                    Vector, Kernel, CGAL::Regular_triangulation_face_base_2<Kernel>>>>;
using Vertex = Triangulation::Vertex_handle;

Vector position(Vertex vertex)
{
    return vertex->point().point() - CGAL::ORIGIN;
}

// A site beats its rival where normal.(x - site) <= reach.
struct Bisector {
    Vector normal;
    double reach;

    Bisector(Vertex site, Vertex rival)
        : normal(position(rival) - position(site)),
          reach((normal.squared_length() + site->point().weight() - rival->point().weight()) / 2)
    {
    }
};

Vector corner_within_square(Triangulation::Face_handle face)
{
    Bisector a(face->vertex(0), face->vertex(1)), b(face->vertex(0), face->vertex(2));
    double turn = CGAL::determinant(a.normal, b.normal);
    Vector turned = (b.reach * a.normal - a.reach * b.normal).perpendicular(CGAL::LEFT_TURN);
    Vector corner = position(face->vertex(0)) + turned / turn;
    bool usable = turn > 1e-6 * (a.normal.squared_length() + b.normal.squared_length()) &&
                  std::max(std::abs(corner.x()), std::abs(corner.y())) <= 1;
    return usable ? corner : Vector(NAN, NAN);
}

bool read_inner_cell(const Triangulation &mesh, Vertex site, std::vector<Corner> &cell)
{
    cell.clear();
    auto face = mesh.incident_faces(site), first = face;
    while (!std::isnan(face->info().x())) {
        cell.push_back({face->info(), face->vertex(Triangulation::cw(face->index(site)))->info()});
        if (++face == first) {
            return true;
        }
    }
    return false;
}

void cut(std::vector<Corner> &cell, Vertex site, Vertex rival, std::vector<Corner> &kept)
{
    Bisector border(site, rival);
    auto excess = [&](const Corner &corner) {
        return border.normal * (corner.at - position(site)) - border.reach;
    };
    kept.clear();
    const Corner *from = &cell.back();
    for (const Corner &to : cell) {
        double before = excess(*from), after = excess(to);
        if ((before > 0) != (after > 0)) {
            kept.push_back({from->at + (to.at - from->at) * (before / (before - after)),
                            after > 0 ? rival->info() : from->across});
        }
        if (after <= 0) {
            kept.push_back(to);
        }
        from = &to;
    }
    cell.swap(kept);
}

void clip_square(const Triangulation &mesh, Vertex site, std::vector<Corner> &cell,
                 std::vector<Corner> &spare)
{
    cell = {{{-1, -1}, -1}, {{1, -1}, -1}, {{1, 1}, -1}, {{-1, 1}, -1}};
    auto rival = mesh.incident_vertices(site), first = rival;
    do {
        if (!mesh.is_infinite(rival)) {
            cut(cell, site, rival, spare);
        }
    } while (++rival != first && !cell.empty());
}

void integrate(const std::vector<Corner> &cell, Vertex site, const std::vector<double> &sites,
               Answer &answer, std::vector<Coupling> &couplings)
{
    int index = site->info();
    Vector base = cell.back().at, offset = base - position(site), first(0, 0);
    double area = 0, second = 0;
    const Corner *from = &cell.back();
    for (const Corner &to : cell) {
        Vector p = from->at - base, q = to.at - base;
        double part = CGAL::determinant(p, q) / 2;
        area += part;
        first += part * (p + q);
        second += part * (p * (p + q) + q * q);
        if (from->across > index) {
            Vector apart =
                Vector(sites[2 * from->across], sites[2 * from->across + 1]) - position(site);
            couplings.push_back({index, from->across,
                                 std::sqrt((q - p).squared_length() / apart.squared_length())});
        }
        from = &to;
    }
    answer.masses[index] = area;
    answer.cost += second / 6 + (2.0 / 3) * (first * offset) + area * offset.squared_length();
}

void triangulate(const std::vector<double> &sites, const std::vector<double> &psi,
                 Triangulation &mesh)
{
    std::vector<std::pair<Kernel::Weighted_point_2, int>> numbered;
    numbered.reserve(psi.size());
    for (size_t i = 0; i < psi.size(); i++) {
        numbered.emplace_back(Kernel::Weighted_point_2({sites[2 * i], sites[2 * i + 1]}, psi[i]),
                              i);
    }
    mesh.insert(numbered.begin(), numbered.end());
    if (mesh.dimension() < 2) {
        throw std::runtime_error("the peer needs sites that are not on one line");
    }
    for (auto face : mesh.all_face_handles()) {
        face->info() = mesh.is_infinite(face) ? Vector(NAN, NAN) : corner_within_square(face);
    }
}

} // namespace

Answer cgal_answer(const std::vector<double> &sites, const std::vector<double> &psi)
{
    Answer answer;
    answer.theta_x.resize(psi.size());
    double bytes_before = heap_bytes();
    answer.masses.resize(psi.size());
    std::vector<Coupling> couplings(3 *
                                    psi.size()); // its pages are touched before the clock starts
    couplings.clear();

    double start = now();
    Triangulation mesh;
    triangulate(sites, psi, mesh);
    std::vector<Corner> cell, spare;
    for (Vertex site : mesh.finite_vertex_handles()) {
        if (!read_inner_cell(mesh, site, cell)) {
            clip_square(mesh, site, cell, spare);
        }
        if (cell.size() > 2) {
            integrate(cell, site, sites, answer, couplings);
        }
    }
    answer.seconds = now() - start;
    answer.bytes = heap_bytes() - bytes_before;

    for (const Coupling &edge : couplings) {
        double flow = edge.value * (sites[2 * edge.second] - sites[2 * edge.first]);
        answer.theta_x[edge.first] += flow;
        answer.theta_x[edge.second] -= flow;
    }
    return answer;
}
