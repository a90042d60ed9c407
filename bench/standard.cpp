#include "standard.hpp"

#include "ours.hpp"

extern "C" {
#include "fem/problem.h"
}

namespace
{

struct Recorder {
    otreg_transport *transport;
    StandardSolve *solve;
};

int record(int32_t /*step*/, double /*objective*/, double /*residual*/, double /*length*/,
           int32_t /*n_cells*/, void *user) noexcept
{
    auto *recorder = static_cast<Recorder *>(user);
    std::vector<double> &psi =
        recorder->solve->iterates.emplace_back(recorder->solve->sites.size() / 2);
    return otreg_transport_get_weights(recorder->transport, psi.data());
}

} // namespace

StandardSolve solve_standard(int level, int threads)
{
    std::unique_ptr<problem, decltype(&problem_destroy)> pde(
        problem_create(PROBLEM_STANDARD, level), problem_destroy);
    StandardSolve solve;
    solve.sites.assign(pde->sites, pde->sites + 2 * pde->n_sites);

    double start = now();
    Transport transport = create_transport(solve.sites, threads);
    otreg_solver *solver = nullptr;
    require_ok(otreg_solver_create(transport.get(), 1e-3, problem_objective, pde.get(), &solver));
    std::unique_ptr<otreg_solver, decltype(&otreg_solver_destroy)> owner(solver,
                                                                         otreg_solver_destroy);
    Recorder recorder{transport.get(), &solve};
    require_ok(otreg_solver_set_hessian_product(solver, problem_hessian_product));
    require_ok(otreg_solver_set_curvature(solver, OTREG_CURVATURE_QUADRATIC));
    require_ok(otreg_solver_set_monitor(solver, record, &recorder));
    require_ok(otreg_solver_solve(solver));
    double seconds = now() - start, in_library = 0, in_callbacks = 0;

    int64_t diagrams = 0;
    require_ok(otreg_solver_get_times(solver, &in_library, &in_callbacks));
    require_ok(otreg_solver_get_count(solver, OTREG_COUNT_DIAGRAMS, &diagrams));
    solve.library_seconds = seconds - in_callbacks; // with the creation of the handles
    solve.diagrams = diagrams;
    return solve;
}
