// otreg.hpp. The problem, and its optimum, are those of tests/linking/two_sites.c.
#include <algorithm>
#include <check.h>
#include <cmath>
#include <cstring>
#include <numeric>
#include <otreg/otreg.hpp>
#include <pthread.h>
#include <thread>

extern "C" {
#include "support/test.h"
}

using otreg::Prior, otreg::Results, otreg::Solver, otreg::Transport, otreg::Values;

namespace
{

const double square[] = {-1, -1, 1, -1, 1, 1, -1, 1};
const std::int32_t halves[] = {0, 1, 2, 0, 2, 3};
const double optimum = 31.0 / 30;

// The prior is gone before the transport is used.
Transport two_sites()
{
    return {Prior::polygon(square), {-0.5, 0, 0.5, 0}};
}

double misfit(Values u, Results gradient)
{
    gradient[0] = u[0] - 3;
    gradient[1] = u[1] - 1;
    return (gradient[0] * gradient[0] + gradient[1] * gradient[1]) / 2;
}

void assert_values(Values actual, Values expected, double tolerance = 1e-14)
{
    ck_assert_uint_eq(actual.size(), expected.size());
    for (std::size_t i = 0; i < actual.size(); i++) {
        ASSERT_NEAR(actual[i], expected[i], tolerance);
    }
}

template <class Exception, class Call> Exception thrown_by(Call call)
{
    try {
        call();
    } catch (const Exception &exception) {
        return exception;
    }
    throw std::logic_error("nothing was thrown");
}

template <class Call> void assert_error(otreg_status status, const char *words, Call call)
{
    const auto error = thrown_by<otreg::Error>(call);
    ck_assert_int_eq(error.status(), status);
    ck_assert_msg(std::strstr(error.what(), words), "no \"%s\" in \"%s\"", words, error.what());
}

template <class Call> void assert_refused(const char *words, Call call)
{
    assert_error(OTREG_ERROR_ARGUMENT, words, call);
}

// Not a std::exception, and with a value that must survive.
struct Mishap {
    int code;
};

// Gives the Hessian, which is the identity, in one of its five forms. Each first calls `hook`.
void set_hessian(Solver &solver, int form, const std::function<void()> &hook)
{
    const auto entries = [=](const std::vector<double> &values) {
        return [=](Values, Results out) {
            hook();
            ck_assert_uint_eq(out.size(), values.size());
            std::copy(values.begin(), values.end(), out.begin());
        };
    };
    solver.set_method(OTREG_METHOD_NEWTON);
    if (form == 0) {
        solver.set_hessian_diagonal(entries({1, 1}));
    } else if (form == 1) {
        solver.set_hessian_dense(entries({1, 0, 0, 1}));
    } else if (form == 2) {
        solver.set_hessian_sparse({0, 1, 2}, {0, 1}, entries({1, 1}));
    } else if (form == 3) {
        solver.set_hessian_product([=](Values, Values v, Results product) {
            hook();
            std::copy(v.begin(), v.end(), product.begin());
        });
    } else {
        solver.set_newton_solve(
            [=](Values, double alpha, otreg::SparseMatrix theta, Values rhs, Results step) {
                hook();
                const double c = theta.values[1] / alpha, flow = c * (rhs[1] - rhs[0]);
                step[0] = rhs[0] + flow / (1 + 2 * c);
                step[1] = rhs[1] - flow / (1 + 2 * c);
            });
    }
}

} // namespace

START_TEST(each_kind_of_prior_has_its_mass)
{
    const auto parabola = [](Values points, Results density) {
        for (std::size_t i = 0; i < density.size(); i++) {
            density[i] = 1 + 3 * points[2 * i + 1] * points[2 * i + 1];
        }
    };
    ASSERT_NEAR(Prior::polygon(square, 3).mass(), 12, 1e-14);
    ASSERT_NEAR(Prior::mesh(square, halves, {0, 3, 0, 0}).mass(), 2, 1e-14);
    ASSERT_NEAR(Prior::triangles(square, halves, {1, 2}).mass(), 6, 1e-14);
    ASSERT_NEAR(Prior::image(3, 1, {1, 2, 4}, {0, 0, 3, 2}).mass(), 14, 1e-14);
    ASSERT_NEAR(Prior::function(Prior::polygon(square), parabola).mass(), 8, 1e-11);
}
END_TEST

START_TEST(transport_results_have_their_lengths_and_values)
{
    Transport transport = two_sites();
    transport.set_weights({1, 0}); // the cells meet at x = 1/2
    assert_values(transport.xi(), {-0.375, 0.125});
    assert_values(transport.masses(), {3, 1});
    assert_values(transport.centroids(), {-0.25, 0, 0.75, 0});
    assert_values(transport.cost_gradients().in_masses, {0.25, -0.75});
    assert_values(transport.cost_gradients().in_sites, {-1.5, 0, -0.5, 0});
    assert_values(transport.theta().values, {-2, 2, 2, -2});
    ASSERT_NEAR(transport.cost(), 13.0 / 6, 1e-14);

    std::array<double, 2> product{};
    transport.apply_theta({1, 0}, product);
    assert_values(product, {-2, 2});

    const otreg::Cell cell = transport.cell(1);
    ASSERT_NEAR(std::accumulate(cell.vertices.begin(), cell.vertices.end(), 0.0), 3, 1e-14);
    ck_assert_int_eq(std::count(cell.neighbours.begin(), cell.neighbours.end(), 0), 1);
    ck_assert(!transport.degenerate_point());
    ck_assert_uint_eq(transport.configuration().size(), 18); // four corners, two ends of an edge

    Transport cocircular(Prior::polygon(square), {1, 0, -1, 0, 0, 1, 0, -1});
    ck_assert(cocircular.degenerate_point());
}
END_TEST

START_TEST(errors_and_wrong_lengths_are_thrown)
{
    const Prior prior = Prior::polygon(square);
    Transport transport = two_sites();
    Solver solver(transport, 1, misfit);
    const auto entries = [](Values, Results) {};
    assert_refused("sites 0 and 1", [&] { return Transport(prior, {1, 2, 1, 2}); });
    assert_refused("sites has 3", [&] { return Transport(prior, {1, 2, 3}); });
    assert_refused("pixels has 3", [] { return Prior::image(2, 2, {1, 1, 1}, {0, 0, 1, 1}); });
    assert_refused("nodal_density has 2", [] { return Prior::mesh(square, halves, {1, 1}); });
    assert_refused("psi has 1", [&] { transport.set_weights({1}); });
    assert_refused("upper has 3", [&] { solver.set_bounds({}, {4, 4, 4}); });
    assert_refused("columns has 1", [&] { solver.set_hessian_sparse({0, 1, 2}, {0}, entries); });
    assert_refused("objective", [&] { return Solver(transport, 1, nullptr); });
    assert_error(OTREG_ERROR_IO, "/dev/null/cells",
                 [&] { transport.write_vtk("/dev/null/cells"); });

    solver.set_max_iterations(0);
    assert_error(OTREG_MAX_ITERATIONS, "", [&] { solver.solve(); });
    solver.set_max_iterations(10);
    solver.set_monitor([](const otreg::Progress &) { return false; });
    assert_error(OTREG_CANCELLED, "", [&] { solver.solve(); });
}
END_TEST

START_TEST(a_moved_solver_outlives_its_transport)
{
    std::vector<Solver> solvers;
    {
        Transport transport = two_sites();
        Solver solver(transport, 1, misfit);
        solver.set_curvature(OTREG_CURVATURE_QUADRATIC);
        solvers.push_back(std::move(solver));
    }
    Solver &solver = solvers.front();
    assert_values(solver.evaluate().residual, {-1, 1});
    while (!solver.step()) {
    }
    ASSERT_NEAR(solver.objective(), optimum, 1e-10);
    ASSERT_NEAR(solver.gap(), 0, 1e-10);
    ASSERT_NEAR(solver.check_derivatives().gradient, 0, 1e-5);

    solver.set_bounds({}, {2.5, 4});
    solver.solve();
    assert_values(solver.multipliers(), {0.75, 0}, 1e-4); // -dJ/du_0 at s = 1/4
}
END_TEST

START_TEST(each_hessian_form_carries_an_exception_and_then_solves)
{
    Transport transport = two_sites();
    Solver solver(transport, 1, misfit);
    int calls = 0;
    set_hessian(solver, _i, [&] {
        if (calls++ == 0) {
            throw Mishap{7};
        }
    });
    ck_assert_int_eq(thrown_by<Mishap>([&] { solver.solve(); }).code, 7);
    solver.solve();
    assert_values(transport.masses(), {2.8, 1.2}, 1e-5);
    ck_assert_int_eq(solver.count(OTREG_COUNT_HESSIAN), calls - 1);
    ck_assert_int_le(solver.iterations(), 2); // r is linear here
}
END_TEST

START_TEST(every_other_callback_carries_an_exception)
{
    const auto mishap = [](auto...) -> bool { throw Mishap{8}; };
    const auto assert_carried = [](auto call) {
        ck_assert_int_eq(thrown_by<Mishap>(call).code, 8);
    };
    Transport transport = two_sites();
    Solver failing(transport, 1, mishap), watched(transport, 1, misfit);
    watched.set_monitor(mishap);

    assert_carried([&] { failing.solve(); });
    assert_carried([&] { failing.step(); });
    assert_carried([&] { failing.evaluate(); });
    assert_carried([&] { failing.check_derivatives(); });
    assert_carried([&] { failing.start_from_control({1, 1}); });
    assert_carried([&] { watched.solve(); });
    assert_carried([&] { transport.match({3, 1}, 1e-9, mishap); });
    assert_carried([&] { return Prior::function(Prior::polygon(square), mishap); });

    transport.match({3, 1}, 1e-9);
    assert_values(transport.masses(), {3, 1}, 2e-9);
    watched.set_monitor(nullptr);
    watched.solve();
    ASSERT_NEAR(watched.objective(), optimum, 1e-10);
}
END_TEST

START_TEST(an_interrupt_cancels_or_throws)
{
    std::optional<Transport> transport = two_sites();
    Solver solver(*transport, 1, misfit);
    int mode = 0;
    transport->set_interrupt([&] { return mode == 1 ? throw Mishap{9} : mode == 2; });
    assert_error(OTREG_CANCELLED, "interrupt", [&] { transport->match({3, 1}, 1e-9); });
    mode = 1;
    ck_assert_int_eq(thrown_by<Mishap>([&] { transport->match({3, 1}, 1e-9); }).code, 9);
    transport.reset();
    ck_assert_int_eq(thrown_by<Mishap>([&] { solver.solve(); }).code, 9);
    mode = 2;
    solver.solve();
    ASSERT_NEAR(solver.objective(), optimum, 1e-10);
}
END_TEST

// The handles stay in use for good, so they stay reachable too.
START_TEST(a_callback_may_end_its_thread)
{
    bool unwound = false, returned = false;
    std::thread([&] {
        const std::shared_ptr<bool> witness(&unwound, [](bool *flag) { *flag = true; });
        static Transport &transport = *new Transport(two_sites());
        static Solver &solver =
            *new Solver(transport, 1, [](Values, Results) -> double { pthread_exit(nullptr); });
        solver.solve();
        returned = true;
    }).join();
    ck_assert(unwound && !returned);
}
END_TEST

START_TEST(groups_and_pieces)
{
    const otreg::Groups merged = otreg::group_sites(2, {0.3, 0.5, 0.8, 0.5, 0.1 + 0.2, 0.5}, 1e-12);
    ck_assert(merged.group == std::vector<std::int32_t>({0, 1, 0}));
    assert_values(merged.sites, {0.3, 0.5, 0.8, 0.5}, 0);

    Transport transport(Prior::polygon({0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2}), {0, 0});
    const otreg::Polygons pieces = transport.cell_pieces(0);
    double area = 0;
    for (std::size_t k = 0; k + 1 < pieces.piece_start.size(); k++) {
        const auto begin = static_cast<std::size_t>(pieces.piece_start[k]),
                   end = static_cast<std::size_t>(pieces.piece_start[k + 1]);
        area += Prior::polygon({&pieces.vertices[2 * begin], 2 * (end - begin)}).mass();
    }
    ASSERT_NEAR(area, 3, 1e-14);
    assert_refused("planar", [&] { transport.polyhedron(0); });
}
END_TEST

START_TEST(space_has_three_coordinates)
{
    const double corner[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    const Prior box = Prior::voxels(2, 1, 1, {1, 3}, {0, 0, 0, 2, 1, 1});
    const auto height = [](Values points, Results density) {
        for (std::size_t i = 0; i < density.size(); i++) {
            density[i] = 1 + points[3 * i + 2];
        }
    };
    ASSERT_NEAR(Prior::polyhedron(corner, 6).mass(), 1, 1e-14);
    ASSERT_NEAR(Prior::mesh_3d(corner, {0, 1, 2, 3}, {24, 0, 0, 0}).mass(), 1, 1e-14);
    ASSERT_NEAR(Prior::tetrahedra(corner, {0, 1, 2, 3}, {12}).mass(), 2, 1e-14);
    ASSERT_NEAR(Prior::function(box, height, 1).mass(), 3, 1e-12);

    Transport transport(box, {0, 0, 0, 1, 0, 0});
    assert_values(transport.centroids(), {0.25, 0.5, 0.5, 4.875 / 3.5, 0.5, 0.5});
    transport.set_sites({0, 0, 0, 0, 0, 1});
    assert_values(transport.masses(), {2, 2});
    ck_assert(transport.locate({1, 0.5, 0.9, 3, 0, 0}) == std::vector<std::int32_t>({1, -1}));
    const otreg::Polyhedron cell = transport.polyhedron(0);
    ck_assert(cell.vertices.size() == 24 && cell.neighbours.size() == 6 &&
              cell.corners.size() == 24);
    ck_assert_uint_ge(transport.polyhedron_pieces(0).corners.size(), 24);
    ASSERT_NEAR(transport.prior_from_cells({1, 7}).mass(), 8, 1e-13);
    assert_refused("polyhedron", [&] { transport.cell(0); });
    assert_refused("planar", [&] { transport.write_svg("/dev/null"); });
    assert_refused("convex polygon", [&] { transport.configuration(); });
}
END_TEST

START_TEST(rings_and_periodic_boxes)
{
    ASSERT_NEAR(Prior::rings({0, 3, 6}, {0, 0, 4, 0, 0, 4, 1, 1, 2, 1, 1, 2}).mass(), 7.5, 1e-14);
    assert_refused("vertices has 4", [] { return Prior::rings({0, 3}, {0, 0, 4, 0}); });
    Transport transport(Prior::periodic(Prior::polygon(square), {1, 0}), {-0.9, 0, -0.5, 0});
    assert_values(transport.masses(), {2, 2});
}
END_TEST

// With u = (2 + t, 2 - t), J = (1 - t)^2 + 5 / 6 + t^2 / 4, and |u|^2 / 2 adds 4 + t^2.
START_TEST(an_approximation_a_penalty_and_a_relative_gap)
{
    Transport transport = two_sites();
    Solver solver(transport, 1, misfit);
    int calls = 0;
    solver.set_hessian_approximation([&](Values, Values v, Results product) {
        calls++;
        std::copy(v.begin(), v.end(), product.begin());
    });
    solver.set_curvature(OTREG_CURVATURE_CONVEX);
    solver.set_relative_gap_tolerance(1e-12);
    solver.solve();
    ck_assert_int_gt(calls, 0);
    ASSERT_NEAR(solver.objective(), optimum, 1e-10);

    assert_refused("volumes has 1", [&] { solver.set_penalty(0.5, 2, {1}); });
    solver.set_penalty(0.5, 2, {1, 1});
    solver.solve();
    ASSERT_NEAR(solver.objective(), 35.0 / 6 - 4.0 / 9, 1e-10);
    solver.set_penalty(0);
    solver.solve();
    ASSERT_NEAR(solver.objective(), optimum, 1e-10);
}
END_TEST

START_TEST(retry_asks_for_a_shorter_step)
{
    Transport transport = two_sites();
    int retries = 0;
    Solver solver(transport, 1, [&](Values u, Results gradient) {
        if (u[0] > 3) {
            retries++;
            throw otreg::Retry{};
        }
        return misfit(u, gradient);
    });
    solver.set_method(OTREG_METHOD_FIXED_POINT);
    solver.solve();
    ck_assert_int_gt(retries, 0);
    ASSERT_NEAR(solver.objective(), optimum, 1e-10);
}
END_TEST

START_TEST(a_running_callback_cannot_be_replaced)
{
    Transport transport = two_sites();
    Solver solver(transport, 1, misfit);
    solver.set_monitor([&](const otreg::Progress &) {
        solver.set_monitor(nullptr);
        return true;
    });
    for (int attempt = 0; attempt < 2; attempt++) {
        assert_refused("", [&] { solver.solve(); });
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_kind_of_prior_has_its_mass);
    tcase_add_test(tests, transport_results_have_their_lengths_and_values);
    tcase_add_test(tests, errors_and_wrong_lengths_are_thrown);
    tcase_add_test(tests, a_moved_solver_outlives_its_transport);
    tcase_add_loop_test(tests, each_hessian_form_carries_an_exception_and_then_solves, 0, 5);
    tcase_add_test(tests, every_other_callback_carries_an_exception);
    tcase_add_test(tests, an_interrupt_cancels_or_throws);
    tcase_add_test(tests, a_callback_may_end_its_thread);
    tcase_add_test(tests, groups_and_pieces);
    tcase_add_test(tests, space_has_three_coordinates);
    tcase_add_test(tests, rings_and_periodic_boxes);
    tcase_add_test(tests, an_approximation_a_penalty_and_a_relative_gap);
    tcase_add_test(tests, retry_asks_for_a_shorter_step);
    tcase_add_test(tests, a_running_callback_cannot_be_replaced);
}
