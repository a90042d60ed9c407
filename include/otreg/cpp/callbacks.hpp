/**
 * @file
 * The solver's callbacks, for C++.
 *
 * The callbacks for g and its Hessian may throw otreg::Retry for a shorter step. Anything else that
 * a callback throws ends the solve, and comes out of the call that started it.
 */
#ifndef OTREG_CPP_CALLBACKS_HPP
#define OTREG_CPP_CALLBACKS_HPP

#include <functional>
#include <otreg/cpp/transport.hpp>

namespace otreg
{

/** Where a solve stands. */
struct Progress {
    std::int32_t step;    /**< The number of steps taken so far. */
    double objective;     /**< J. */
    double residual_norm; /**< max |r_i|. */
    double step_length;   /**< The part of the proposed step that was taken. */
    std::int32_t n_cells; /**< The number of cells with mass. */
};

/** As ::otreg_objective_fn: returns g(u), and writes its gradient. */
using Objective = std::function<double(Values u, Results gradient)>;
/** As ::otreg_hessian_product_fn. */
using HessianProduct = std::function<void(Values u, Values v, Results product)>;
/** Writes the entries of a diagonal, dense or sparse Hessian. */
using HessianEntries = std::function<void(Values u, Results entries)>;
/** As ::otreg_newton_solve_fn. */
using NewtonSolve =
    std::function<void(Values u, double alpha, SparseMatrix theta, Values rhs, Results step)>;
/** Watches a solve, and returns whether to go on. */
using Monitor = std::function<bool(const Progress &)>;

namespace detail
{

// What the C solver's `user` points to, with the functions through which C calls each member.
struct Callbacks {
    Objective objective;
    HessianProduct product, approximation;
    HessianEntries diagonal, dense, sparse;
    NewtonSolve newton_solve;
    Monitor monitor;
    std::int32_t n_sparse_entries = 0;
    Relay relay;

    template <class Call> static int run(void *user, Call &&call)
    {
        Callbacks &self = *static_cast<Callbacks *>(user);
        return self.relay.run([&] {
            call(self);
            return 0;
        });
    }

    static int call_objective(std::int32_t n, const double *u, double *g, double *gradient,
                              void *user)
    {
        return run(user,
                   [&](Callbacks &self) { *g = self.objective(view(u, n), view(gradient, n)); });
    }

    static int call_product(std::int32_t n, const double *u, const double *v, double *out,
                            void *user)
    {
        return run(user,
                   [&](Callbacks &self) { self.product(view(u, n), view(v, n), view(out, n)); });
    }

    static int call_approximation(std::int32_t n, const double *u, const double *v, double *out,
                                  void *user)
    {
        return run(user, [&](Callbacks &self) {
            self.approximation(view(u, n), view(v, n), view(out, n));
        });
    }

    static int call_diagonal(std::int32_t n, const double *u, double *out, void *user)
    {
        return run(user, [&](Callbacks &self) { self.diagonal(view(u, n), view(out, n)); });
    }

    static int call_dense(std::int32_t n, const double *u, double *out, void *user)
    {
        const Results entries = view(out, n, static_cast<std::size_t>(n));
        return run(user, [&](Callbacks &self) { self.dense(view(u, n), entries); });
    }

    static int call_sparse(std::int32_t n, const double *u, double *out, void *user)
    {
        return run(user, [&](Callbacks &self) {
            self.sparse(view(u, n), view(out, self.n_sparse_entries));
        });
    }

    static int call_newton_solve(std::int32_t n, const double *u, double alpha,
                                 const std::int32_t *row_start, const std::int32_t *columns,
                                 const double *values, const double *rhs, double *step, void *user)
    {
        const SparseMatrix theta = view(static_cast<std::size_t>(n), row_start, columns, values);
        return run(user, [&](Callbacks &self) {
            self.newton_solve(view(u, n), alpha, theta, view(rhs, n), view(step, n));
        });
    }

    static int call_monitor(std::int32_t step, double value, double residual_norm,
                            double step_length, std::int32_t n_cells, void *user)
    {
        Callbacks &self = *static_cast<Callbacks *>(user);
        const Progress progress{step, value, residual_norm, step_length, n_cells};
        return self.relay.run([&] { return self.monitor(progress) ? 0 : 1; });
    }
};

} // namespace detail
} // namespace otreg

#endif
