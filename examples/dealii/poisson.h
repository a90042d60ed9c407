// The PDE, in plain deal.II. It knows nothing of libotreg; put your own in its place.
#ifndef POISSON_H
#define POISSON_H

#include <deal.II/base/function.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/matrix_tools.h>
#include <deal.II/numerics/vector_tools_interpolate.h>

// -Laplace y = u with y = 0 on the boundary, for a point mass u_i at each degree of freedom.
// The objective is g = |y - target|^2 / 2 in L^2.
class Poisson
{
public:
    using Vector = dealii::Vector<double>;

    Poisson(const dealii::Triangulation<2> &mesh, const dealii::Function<2> &desired) : dofs(mesh)
    {
        using namespace dealii;
        dofs.distribute_dofs(element);
        DoFTools::make_hanging_node_constraints(dofs, constraints);
        DoFTools::make_zero_boundary_constraints(dofs, constraints);
        constraints.close();

        DynamicSparsityPattern couplings(dofs.n_dofs());
        DoFTools::make_sparsity_pattern(dofs, couplings, constraints);
        pattern.copy_from(couplings);
        SparseMatrix<double> stiffness(pattern);
        MatrixCreator::create_laplace_matrix(dofs, QGauss<2>(2), stiffness);
        constraints.condense(stiffness);
        factors.initialize(stiffness);
        mass.reinit(pattern);
        MatrixCreator::create_mass_matrix(dofs, QGauss<2>(2), mass);

        target.reinit(dofs.n_dofs());
        VectorTools::interpolate(dofs, desired, target);
    }

    // The operator is symmetric, so this solves for the state and for the adjoint. Condensing
    // shares a mass on a hanging node between its neighbours, just as the test functions do.
    Vector solve(Vector load) const
    {
        constraints.condense(load);
        factors.solve(load);
        constraints.distribute(load);
        return load;
    }

    double objective(const Vector &u, Vector &gradient) const
    {
        Vector misfit = solve(u);
        misfit -= target;
        const Vector load = weigh(misfit);
        gradient = solve(load);
        return misfit * load / 2;
    }

    Vector hessian_product(const Vector &v) const { return solve(weigh(solve(v))); }

    dealii::Vector<float> estimate_error(const Vector &u) const
    {
        dealii::Vector<float> per_cell(dofs.get_triangulation().n_active_cells());
        dealii::KellyErrorEstimator<2>::estimate(dofs, dealii::QGauss<1>(2), {}, solve(u),
                                                 per_cell);
        return per_cell;
    }

    const dealii::DoFHandler<2> &dof_handler() const { return dofs; }

private:
    Vector weigh(const Vector &y) const
    {
        Vector product(y.size());
        mass.vmult(product, y);
        return product;
    }

    dealii::FE_Q<2> element{1};
    dealii::DoFHandler<2> dofs;
    dealii::AffineConstraints<double> constraints;
    dealii::SparsityPattern pattern;
    dealii::SparseMatrix<double> mass;
    dealii::SparseDirectUMFPACK factors;
    Vector target;
};

#endif
