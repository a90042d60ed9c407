/**
 * @file
 * The solver, for C++.
 */
#ifndef OTREG_CPP_SOLVER_HPP
#define OTREG_CPP_SOLVER_HPP

#include <memory>
#include <otreg/cpp/callbacks.hpp>
#include <otreg/solver.h>
#include <vector>

namespace otreg
{

/** J and its derivatives at some weights. */
struct Evaluation {
    double objective;               /**< J. */
    std::vector<double> residual;   /**< r. */
    std::vector<double> derivative; /**< dJ/dxi. */
};

/** How far the caller's derivatives are from finite differences. */
struct DerivativeErrors {
    double gradient; /**< The relative error of the gradient. */
    double hessian;  /**< That of the Hessian; 0 if there is none. */
};

/** The wall-clock seconds of a solve. */
struct Times {
    double in_library;   /**< Those spent in the library. */
    double in_callbacks; /**< Those spent in the callbacks. */
};

/**
 * Owns an ::otreg_solver and copies of its callbacks. It may outlive its transport, but must not be
 * destroyed or assigned to from one of those callbacks. An empty function takes a callback away.
 */
class Solver
{
    using Callbacks = detail::Callbacks;

public:
    /** otreg_solver_create() */
    Solver(Transport &transport, double alpha, Objective objective)
        : callbacks_(std::make_unique<Callbacks>()), size_(transport.size()),
          interruption_(transport.interruption_)
    {
        otreg_solver *handle = nullptr;
        check(otreg_solver_create(transport.get(), alpha,
                                  objective ? Callbacks::call_objective : nullptr, callbacks_.get(),
                                  &handle));
        handle_.reset(handle);
        callbacks_->objective = std::move(objective);
    }

    // Each setter asks the library first: it refuses to replace a callback that may be running.

    /** otreg_solver_set_hessian_product() */
    void set_hessian_product(HessianProduct product)
    {
        check(otreg_solver_set_hessian_product(get(), product ? Callbacks::call_product : nullptr));
        callbacks_->product = std::move(product);
    }

    /** otreg_solver_set_hessian_approximation() */
    void set_hessian_approximation(HessianProduct product)
    {
        check(otreg_solver_set_hessian_approximation(get(), product ? Callbacks::call_approximation
                                                                    : nullptr));
        callbacks_->approximation = std::move(product);
    }

    /** otreg_solver_set_hessian_diagonal() */
    void set_hessian_diagonal(HessianEntries diagonal)
    {
        check(otreg_solver_set_hessian_diagonal(get(),
                                                diagonal ? Callbacks::call_diagonal : nullptr));
        callbacks_->diagonal = std::move(diagonal);
    }

    /** otreg_solver_set_hessian_dense() */
    void set_hessian_dense(HessianEntries dense)
    {
        check(otreg_solver_set_hessian_dense(get(), dense ? Callbacks::call_dense : nullptr));
        callbacks_->dense = std::move(dense);
    }

    /** otreg_solver_set_hessian_sparse() */
    void set_hessian_sparse(Indices row_start, Indices columns, HessianEntries sparse)
    {
        const std::int32_t n_entries =
            sparse ? detail::sized(row_start, size_ + 1, "row_start")[size_] : 0;
        if (sparse) {
            detail::sized(columns, static_cast<std::size_t>(n_entries), "columns");
        }
        check(otreg_solver_set_hessian_sparse(get(), row_start.data(), columns.data(),
                                              sparse ? Callbacks::call_sparse : nullptr));
        callbacks_->sparse = std::move(sparse);
        callbacks_->n_sparse_entries = n_entries;
    }

    /** otreg_solver_set_newton_solve() */
    void set_newton_solve(NewtonSolve solve)
    {
        check(otreg_solver_set_newton_solve(get(), solve ? Callbacks::call_newton_solve : nullptr));
        callbacks_->newton_solve = std::move(solve);
    }

    /** otreg_solver_set_monitor() */
    void set_monitor(Monitor monitor)
    {
        check(otreg_solver_set_monitor(get(), monitor ? Callbacks::call_monitor : nullptr,
                                       callbacks_.get()));
        callbacks_->monitor = std::move(monitor);
    }

    /** otreg_solver_set_bounds(): an empty array for none. */
    void set_bounds(Values lower, Values upper)
    {
        check(otreg_solver_set_bounds(
            get(), lower.size() ? detail::sized(lower, size_, "lower") : nullptr,
            upper.size() ? detail::sized(upper, size_, "upper") : nullptr));
    }

    /** otreg_solver_set_penalty(): the coefficient 0 needs no more. */
    void set_penalty(double coefficient, double exponent = 2, Values volumes = {})
    {
        check(otreg_solver_set_penalty(get(), coefficient, exponent,
                                       coefficient != 0 ? detail::sized(volumes, size_, "volumes")
                                                        : nullptr));
    }

    /** otreg_solver_set_curvature() */
    void set_curvature(otreg_curvature kind) { check(otreg_solver_set_curvature(get(), kind)); }
    /** otreg_solver_set_method() */
    void set_method(otreg_method method) { check(otreg_solver_set_method(get(), method)); }
    /** otreg_solver_set_step_size() */
    void set_step_size(double tau) { check(otreg_solver_set_step_size(get(), tau)); }
    /** otreg_solver_set_alpha() */
    void set_alpha(double alpha) { check(otreg_solver_set_alpha(get(), alpha)); }
    /** otreg_solver_set_tolerance() */
    void set_tolerance(double tolerance) { check(otreg_solver_set_tolerance(get(), tolerance)); }
    /** otreg_solver_set_gap_tolerance() */
    void set_gap_tolerance(double gap) { check(otreg_solver_set_gap_tolerance(get(), gap)); }
    /** otreg_solver_set_relative_gap_tolerance() */
    void set_relative_gap_tolerance(double tolerance)
    {
        check(otreg_solver_set_relative_gap_tolerance(get(), tolerance));
    }
    /** otreg_solver_set_max_iterations() */
    void set_max_iterations(std::int32_t n) { check(otreg_solver_set_max_iterations(get(), n)); }
    /** otreg_solver_set_model_memory() */
    void set_model_memory(std::int64_t size) { check(otreg_solver_set_model_memory(get(), size)); }
    /** otreg_solver_keep_model() */
    void keep_model() { check(otreg_solver_keep_model(get())); }
    /** otreg_solver_forget_model() */
    void forget_model() { check(otreg_solver_forget_model(get())); }

    /** otreg_solver_start_from_control() */
    void start_from_control(Values control)
    {
        const double *masses = detail::sized(control, size_, "control");
        check(relay(otreg_solver_start_from_control(get(), masses)));
    }

    /** otreg_solver_solve(): it returns only if it has converged. */
    void solve() { check(relay(otreg_solver_solve(get()))); }

    /** otreg_solver_step(): returns whether it has converged. */
    bool step()
    {
        const otreg_status status = relay(otreg_solver_step(get()));
        if (status == OTREG_MAX_ITERATIONS) {
            return false;
        }
        check(status);
        return true;
    }

    /** otreg_solver_evaluate() */
    Evaluation evaluate()
    {
        Evaluation at{0, std::vector<double>(size_), std::vector<double>(size_)};
        check(relay(
            otreg_solver_evaluate(get(), &at.objective, at.residual.data(), at.derivative.data())));
        return at;
    }

    /** otreg_solver_check_derivatives() */
    DerivativeErrors check_derivatives()
    {
        DerivativeErrors errors{};
        check(relay(otreg_solver_check_derivatives(get(), &errors.gradient, &errors.hessian)));
        return errors;
    }

    /** otreg_solver_get_iterations() */
    std::int32_t iterations() const { return detail::read(otreg_solver_get_iterations, get()); }
    /** otreg_solver_get_objective() */
    double objective() const { return detail::read(otreg_solver_get_objective, get()); }
    /** otreg_solver_get_residual_norm() */
    double residual_norm() const { return detail::read(otreg_solver_get_residual_norm, get()); }
    /** otreg_solver_get_gap() */
    double gap() { return detail::read(otreg_solver_get_gap, get()); }

    /** otreg_solver_get_multipliers() */
    std::vector<double> multipliers() const
    {
        std::vector<double> values(size_);
        check(otreg_solver_get_multipliers(get(), values.data()));
        return values;
    }

    /** otreg_solver_get_count() */
    std::int64_t count(otreg_count what) const
    {
        std::int64_t value = 0;
        check(otreg_solver_get_count(get(), what, &value));
        return value;
    }

    /** otreg_solver_get_times() */
    Times times() const
    {
        Times spent{};
        check(otreg_solver_get_times(get(), &spent.in_library, &spent.in_callbacks));
        return spent;
    }

    /** The C handle, which stays this object's. Set no callbacks through it. */
    otreg_solver *get() const noexcept { return handle_.get(); }

private:
    otreg_status relay(otreg_status status)
    {
        return callbacks_ ? interruption_->relay.rethrow_or(callbacks_->relay.rethrow_or(status))
                          : status;
    }

    std::unique_ptr<Callbacks> callbacks_; // on the heap, so that a move leaves `user` valid
    std::unique_ptr<otreg_solver, detail::Deleter<otreg_solver_destroy>> handle_;
    std::size_t size_;
    std::shared_ptr<detail::Interruption> interruption_;
};

} // namespace otreg

#endif
