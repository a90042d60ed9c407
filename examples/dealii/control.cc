// libotreg inside deal.II's adaptive loop, on an L-shaped domain. The prior is a density on the
// coarsest mesh, the sites are the nodes of the present one, and each solve starts from the last.
#include "poisson.h"

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>
#include <otreg/otreg.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <vector>

using namespace dealii;

namespace
{

constexpr double alpha = 1e-3;
constexpr int n_meshes = 6;

double prior_density(const Point<2> &x)
{
    return 1 + x[0] / 2;
}

double desired_state(const Point<2> &x)
{
    return 0.3 * std::exp(-4 * x.distance_square({-0.5, 0.4}));
}

// Each quadrilateral gives two triangles. deal.II numbers its corners row by row.
otreg::Prior make_prior(const Triangulation<2> &mesh)
{
    std::vector<double> nodes, density;
    for (const Point<2> &vertex : mesh.get_vertices()) {
        nodes.insert(nodes.end(), {vertex[0], vertex[1]});
        density.push_back(prior_density(vertex));
    }
    std::vector<std::int32_t> triangles;
    for (const auto &cell : mesh.active_cell_iterators()) {
        for (const unsigned corner : {0, 1, 3, 0, 3, 2}) {
            triangles.push_back(static_cast<std::int32_t>(cell->vertex_index(corner)));
        }
    }
    return otreg::Prior::mesh(nodes, triangles, density);
}

// Site i is degree of freedom i. Refinement renumbers those, but not the vertices.
struct Sites {
    std::vector<double> points;
    std::vector<unsigned> vertices;

    explicit Sites(const DoFHandler<2> &dofs) : points(2 * dofs.n_dofs()), vertices(dofs.n_dofs())
    {
        for (const auto &cell : dofs.active_cell_iterators()) {
            for (const unsigned corner : cell->vertex_indices()) {
                const types::global_dof_index i = cell->vertex_dof_index(corner, 0);
                points[2 * i] = cell->vertex(corner)[0];
                points[2 * i + 1] = cell->vertex(corner)[1];
                vertices[i] = cell->vertex_index(corner);
            }
        }
    }
};

Vector<double> to_vector(otreg::Values values)
{
    return Vector<double>(values.begin(), values.end());
}

otreg::Solver make_solver(otreg::Transport &transport, const Poisson &pde)
{
    otreg::Solver solver(transport, alpha, [&pde](otreg::Values u, otreg::Results gradient) {
        Vector<double> adjoint;
        const double g = pde.objective(to_vector(u), adjoint);
        std::copy(adjoint.begin(), adjoint.end(), gradient.begin());
        return g;
    });
    solver.set_hessian_product([&pde](otreg::Values, otreg::Values v, otreg::Results product) {
        const Vector<double> result = pde.hessian_product(to_vector(v));
        std::copy(result.begin(), result.end(), product.begin());
    });
    solver.set_curvature(OTREG_CURVATURE_QUADRATIC);
    return solver;
}

void print_row(const otreg::Transport &transport, otreg::Solver &solver)
{
    const long long callbacks =
        solver.count(OTREG_COUNT_OBJECTIVE) + solver.count(OTREG_COUNT_HESSIAN);
    const long long diagrams = solver.count(OTREG_COUNT_DIAGRAMS);
    std::printf("%6zu  %.9e  %8.1e  %9lld  %8lld", transport.size(), solver.objective(),
                solver.gap(), callbacks, diagrams);
    std::printf("  %14.1e\n", solver.check_derivatives().gradient);
}

// `mass_at_vertex` brings the optimum of the last mesh, if there was one, and receives the new one.
// Returns the error indicators.
Vector<float> optimise(const Triangulation<2> &mesh, const otreg::Prior &prior,
                       std::map<unsigned, double> &mass_at_vertex)
{
    const Poisson pde(mesh, ScalarFunctionFromFunctionObject<2>(desired_state));
    const Sites sites(pde.dof_handler());
    otreg::Transport transport(prior, sites.points);
    otreg::Solver solver = make_solver(transport, pde);

    if (!mass_at_vertex.empty()) {
        std::vector<double> guess(transport.size());
        for (std::size_t i = 0; i < guess.size(); i++) {
            guess[i] = mass_at_vertex[sites.vertices[i]]; // 0 at a new vertex
        }
        solver.start_from_control(guess);
    }
    solver.solve();
    print_row(transport, solver);
    transport.write_vtk("cells.vtk");

    const std::vector<double> u = transport.masses();
    for (std::size_t i = 0; i < u.size(); i++) {
        mass_at_vertex[sites.vertices[i]] = u[i];
    }
    return pde.estimate_error(to_vector(u));
}

} // namespace

int main()
try {
    Triangulation<2> mesh;
    GridGenerator::hyper_L(mesh);
    const otreg::Prior prior = make_prior(mesh);
    mesh.refine_global(3);

    std::printf("prior mass %.12g\n", prior.mass());
    std::puts(" sites  J                     gap  callbacks  diagrams  gradient error");
    std::map<unsigned, double> mass_at_vertex;
    for (int k = 0; k < n_meshes; k++) {
        const Vector<float> errors = optimise(mesh, prior, mass_at_vertex);
        GridRefinement::refine_and_coarsen_fixed_number(mesh, errors, 0.3, 0);
        mesh.execute_coarsening_and_refinement();
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
