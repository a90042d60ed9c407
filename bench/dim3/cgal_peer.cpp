// The facet of an edge is the ring of its tetrahedra's orthocentres. Where one of those is outside
// the cube or unreliable, the facet is cut from its plane instead.
#include "measure.hpp"
#include "peers.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Regular_triangulation_3.h>
#include <CGAL/Triangulation_cell_base_with_info_3.h>
#include <CGAL/Triangulation_vertex_base_with_info_3.h>

namespace
{

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Vector = CGAL::Simple_cartesian<double>::Vector_3;
using Polygon = std::vector<Vector>;

struct Orthocentre {
    Vector at;
    bool usable = false;
};

using VertexBase =
    CGAL::Triangulation_vertex_base_with_info_3<int, Kernel,
                                                CGAL::Regular_triangulation_vertex_base_3<Kernel>>;
using CellBase = CGAL::Triangulation_cell_base_with_info_3<
    Orthocentre, Kernel,
    CGAL::Regular_triangulation_cell_base_3<Kernel, CGAL::Triangulation_cell_base_3<Kernel>,
                                            CGAL::Discard_hidden_points>>;
using Triangulation =
    CGAL::Regular_triangulation_3<Kernel,
                                  CGAL::Triangulation_data_structure_3<VertexBase, CellBase>>;

// normal . x <= offset
struct HalfSpace {
    Vector normal;
    double offset;
};

const HalfSpace cube[] = {{{1, 0, 0}, 1},  {{0, 1, 0}, 1},  {{0, 0, 1}, 1},
                          {{-1, 0, 0}, 1}, {{0, -1, 0}, 1}, {{0, 0, -1}, 1}};

struct Coupling {
    int first, second;
    double value;
};

class Cells
{
public:
    std::vector<double> masses;
    std::vector<Coupling> couplings;
    double cost = 0;

    Cells(const std::vector<double> &coordinates, const std::vector<double> &psi)
        : masses(psi.size()), sites(coordinates), xi(psi.size()), is_cut(psi.size())
    {
        std::vector<std::pair<Kernel::Weighted_point_3, int>> points;
        points.reserve(psi.size());
        for (int i = 0; i < static_cast<int>(psi.size()); i++) {
            xi[i] = (site(i).squared_length() - psi[i]) / 2;
            points.push_back({{{site(i).x(), site(i).y(), site(i).z()}, psi[i]}, i});
        }
        mesh.insert(points.begin(), points.end());
        couplings.reserve(8 * mesh.number_of_vertices());
        for (auto cell : mesh.all_cell_handles()) {
            find_orthocentre(cell);
        }
        for (const auto &edge : mesh.finite_edges()) {
            add_facet(edge);
        }
        for (auto vertex : mesh.finite_vertex_handles()) {
            if (is_cut[vertex->info()]) {
                add_sides(vertex);
            }
        }
    }

private:
    const std::vector<double> &sites;
    std::vector<double> xi;
    std::vector<char> is_cut;
    Triangulation mesh;
    Polygon polygon, scratch;
    std::vector<Triangulation::Vertex_handle> neighbours;

    [[nodiscard]] Vector site(int i) const
    {
        return {sites[3 * i], sites[3 * i + 1], sites[3 * i + 2]};
    }

    [[nodiscard]] HalfSpace bisector(int own, int other) const
    {
        return {site(other) - site(own), xi[other] - xi[own]};
    }

    void find_orthocentre(Triangulation::Cell_handle cell)
    {
        if (!mesh.is_infinite(cell)) {
            auto row = [&](int k) {
                return bisector(cell->vertex(0)->info(), cell->vertex(k)->info());
            };
            HalfSpace a = row(1), b = row(2), c = row(3);
            Vector ab = cross_product(a.normal, b.normal);
            double turn = ab * c.normal;
            Vector at = (cross_product(a.offset * b.normal - b.offset * a.normal, c.normal) +
                         c.offset * ab) /
                        turn;
            double scale =
                a.normal.squared_length() * b.normal.squared_length() * c.normal.squared_length();
            cell->info() = {
                at, turn * turn > 1e-8 * scale &&
                        std::max({std::abs(at.x()), std::abs(at.y()), std::abs(at.z())}) < 1};
        }
        for (int k = 0; k < 4 && !cell->info().usable; k++) {
            if (!mesh.is_infinite(cell->vertex(k))) {
                is_cut[cell->vertex(k)->info()] = 1;
            }
        }
    }

    // Sutherland and Hodgman's algorithm.
    void clip(const HalfSpace &by)
    {
        if (polygon.empty()) {
            return;
        }
        scratch.clear();
        Vector from = polygon.back();
        double before = by.normal * from - by.offset;
        for (const Vector &to : polygon) {
            double after = by.normal * to - by.offset;
            if ((before > 0) != (after > 0)) {
                scratch.push_back(from + before / (before - after) * (to - from));
            }
            if (after <= 0) {
                scratch.push_back(to);
            }
            from = to;
            before = after;
        }
        std::swap(polygon, scratch);
    }

    // A square that holds the part of the plane within the cube.
    void start_polygon(const HalfSpace &plane)
    {
        const Vector &n = plane.normal;
        Vector centre = plane.offset / n.squared_length() * n;
        Vector u =
            std::abs(n.x()) > std::abs(n.z()) ? Vector(-n.y(), n.x(), 0) : Vector(0, -n.z(), n.y());
        u *= 2 / std::sqrt(u.squared_length());
        Vector v = cross_product(n, u) / std::sqrt(n.squared_length());
        polygon = {centre + u + v, centre - u + v, centre - u - v, centre + u - v};
    }

    // Adds the cone from a site over the polygon, and returns the polygon's area.
    double add_cone(int own, const Vector &unit_normal)
    {
        const Vector a = polygon[0] - site(own);
        double area = 0, moment = 0;
        for (size_t k = 2; k < polygon.size(); k++) {
            Vector b = polygon[k - 1] - site(own), c = polygon[k] - site(own);
            double part = std::abs(cross_product(b - a, c - a) * unit_normal) / 2;
            area += part;
            moment += part * (a * (a + b + c) + b * (b + c) + c * c);
        }
        masses[own] += (a * unit_normal) * area / 3;
        cost += (a * unit_normal) * moment / 30;
        return area;
    }

    void cut_facet(const Triangulation::Edge &edge, const HalfSpace &plane)
    {
        auto from = edge.first->vertex(edge.second), to = edge.first->vertex(edge.third);
        start_polygon(plane);
        auto cell = mesh.incident_cells(edge), first = cell;
        do {
            auto third =
                cell->vertex(Triangulation::next_around_edge(cell->index(from), cell->index(to)));
            if (!mesh.is_infinite(third)) {
                clip(bisector(from->info(), third->info()));
            }
        } while (++cell != first && !polygon.empty());
        for (const HalfSpace &side : cube) {
            clip(side);
        }
    }

    void add_facet(const Triangulation::Edge &edge)
    {
        int i = edge.first->vertex(edge.second)->info(), j = edge.first->vertex(edge.third)->info();
        const HalfSpace plane = bisector(i, j);
        polygon.clear();
        auto cell = mesh.incident_cells(edge), first = cell;
        while (cell->info().usable && (polygon.empty() || cell != first)) {
            polygon.push_back((cell++)->info().at);
        }
        if (!cell->info().usable) {
            cut_facet(edge, plane);
        }
        if (polygon.size() >= 3) {
            double inverse = 1 / std::sqrt(plane.normal.squared_length());
            add_cone(j, -inverse * plane.normal);
            couplings.push_back({i, j, inverse * add_cone(i, inverse * plane.normal)});
        }
    }

    void add_sides(Triangulation::Vertex_handle vertex)
    {
        neighbours.clear();
        mesh.finite_adjacent_vertices(vertex, std::back_inserter(neighbours));
        for (int k = 0; k < 6; k++) {
            const Vector &n = cube[k].normal, &u = cube[(k + 1) % 3].normal,
                         &v = cube[(k + 2) % 3].normal;
            polygon = {n + u + v, n - u + v, n - u - v, n + u - v};
            for (size_t m = 0; m < neighbours.size() && !polygon.empty(); m++) {
                clip(bisector(vertex->info(), neighbours[m]->info()));
            }
            if (polygon.size() >= 3) {
                add_cone(vertex->info(), n);
            }
        }
    }
};

} // namespace

Answer cgal_answer_3d(const std::vector<double> &sites, const std::vector<double> &psi)
{
    double bytes_before = heap_bytes(), start = now();
    Cells cells(sites, psi);
    double seconds = now() - start, bytes = heap_bytes() - bytes_before;
    std::vector<double> theta_x(psi.size());
    for (const Coupling &entry : cells.couplings) {
        double term = entry.value * (sites[3 * entry.second] - sites[3 * entry.first]);
        theta_x[entry.first] += term;
        theta_x[entry.second] -= term;
    }
    return {cells.masses, theta_x, cells.cost, seconds, bytes};
}
