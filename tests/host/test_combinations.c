/* Every prior, plain and periodic, with every call: the table in docs/compatibility.md. */
#include "support/random.h"
#include "support/test.h"

#include <stdbool.h>

enum {
    POLYGON,
    RINGS,
    MESH,
    TRIANGLES,
    IMAGE,
    FUNCTION,
    POLYHEDRON,
    MESH_3D,
    TETRAHEDRA,
    VOXELS,
    FUNCTION_3D,
    N_KINDS
};
enum { N = 12 };

static int32_t dimension;
static bool is_periodic;
static otreg_prior *prior;
static otreg_transport *transport;
static double total, sites[3 * N];

static int ramp(int32_t n, const double *points, double *density, void *user)
{
    (void)user;
    for (int32_t k = 0; k < n; k++) {
        density[k] = 1 + points[dimension * k];
    }
    return 0;
}

/* Each fills the unit square or cube, but for a hole within the rings. */
static otreg_status create_prior(int kind, otreg_prior **made)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1, 0.4, 0.4, 0.42, 0.4, 0.42, 0.42};
    const double cube[] = {0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1, 0, 1, 1};
    const int32_t triangles[] = {0, 1, 2, 0, 2, 3};
    const int32_t tetrahedra[] = {0, 2, 3, 4, 5, 1, 2, 3, 6, 1, 2, 4, 7, 1, 3, 4, 1, 2, 3, 4};
    const double values[] = {1, 2, 3, 2, 1, 3, 2, 1};
    switch (kind) {
    case POLYGON:
        return otreg_prior_create_polygon(4, square, 2, made);
    case RINGS:
        return otreg_prior_create_rings(2, (int32_t[]){0, 4, 7}, square, 2, made);
    case MESH:
        return otreg_prior_create_mesh(4, square, 2, triangles, values, made);
    case TRIANGLES:
        return otreg_prior_create_triangles(4, square, 2, triangles, values, made);
    case IMAGE:
        return otreg_prior_create_image(3, 2, values, (double[]){0, 0, 1, 1}, made);
    case POLYHEDRON:
        return otreg_prior_create_polyhedron(8, cube, 2, made);
    case MESH_3D:
        return otreg_prior_create_mesh_3d(8, cube, 5, tetrahedra, values, made);
    case TETRAHEDRA:
        return otreg_prior_create_tetrahedra(8, cube, 5, tetrahedra, values, made);
    case VOXELS:
        return otreg_prior_create_voxels(2, 2, 2, values, cube, made);
    default: {
        otreg_prior *domain = NULL;
        ASSERT_OK(create_prior(kind == FUNCTION ? POLYGON : POLYHEDRON, &domain));
        otreg_status status = otreg_prior_create_function(domain, ramp, NULL, 2, made);
        otreg_prior_destroy(domain);
        return status;
    }
    }
}

static void set_up(int combination)
{
    int kind = combination % N_KINDS;
    int32_t found = 0;
    dimension = kind < POLYHEDRON ? 2 : 3;
    is_periodic = combination >= N_KINDS;
    ASSERT_OK(create_prior(kind, &prior));
    if (is_periodic) {
        otreg_prior *plain = prior;
        ASSERT_OK(otreg_prior_create_periodic(plain, (int32_t[]){1, kind % 2, 0}, &prior));
        otreg_prior_destroy(plain);
    }
    ASSERT_OK(otreg_prior_get_dimension(prior, &found));
    ck_assert_int_eq(found, dimension);
    ASSERT_OK(otreg_prior_get_mass(prior, &total));
    uint64_t state = (uint64_t)combination;
    for (int k = 0; k < dimension * N; k++) {
        sites[k] = random_real(&state, 0, 1);
    }
    ASSERT_OK(otreg_transport_create(prior, N, sites, &transport));
}

static void tear_down(void)
{
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}

static void assert_masses(otreg_transport *of, const double *expected, double tolerance)
{
    double masses[N];
    ASSERT_OK(otreg_transport_get_masses(of, masses));
    for (int i = 0; i < N; i++) {
        ASSERT_NEAR(masses[i], expected[i], tolerance * total / N);
    }
}

/* From sites in a corner, so that it has to find a start. */
START_TEST(moves_and_matches)
{
    set_up(_i);
    double masses[N];
    otreg_transport *fresh;
    for (int k = 0; k < dimension * N; k++) {
        sites[k] *= 0.05;
    }
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_OK(otreg_transport_set_sites(transport, sites));
    ASSERT_OK(otreg_transport_create(prior, N, sites, &fresh));
    ASSERT_OK(otreg_transport_get_masses(fresh, masses));
    assert_masses(transport, masses, 1e-12);
    otreg_transport_destroy(fresh);
    for (int i = 0; i < N; i++) {
        masses[i] = total / N;
    }
    ASSERT_OK(otreg_transport_match(transport, masses, 1e-8));
    assert_masses(transport, masses, 1e-8);
}
END_TEST

/* g = -b.u makes psi = 2 b / alpha optimal, here with alpha = 2. */
static int linear(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    const double *b = user;
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        gradient[i] = -b[i];
        *g -= b[i] * u[i];
    }
    return 0;
}

START_TEST(solves)
{
    set_up(_i);
    double psi[N], optimum[N], caps[N];
    for (int i = 0; i < N; i++) {
        psi[i] = 0.02 * sin(i);
        caps[i] = 1.25 * total / N;
    }
    otreg_solver *solver;
    ASSERT_OK(otreg_solver_create(transport, 2, linear, psi, &solver));
    ASSERT_OK(otreg_solver_solve(solver));
    ASSERT_OK(otreg_transport_get_masses(transport, optimum));
    ASSERT_OK(otreg_transport_set_weights(transport, psi));
    assert_masses(transport, optimum, 1e-4);

    ASSERT_OK(otreg_solver_set_bounds(solver, NULL, caps));
    ASSERT_OK(otreg_solver_solve(solver));
    ASSERT_OK(otreg_transport_get_masses(transport, optimum));
    for (int i = 0; i < N; i++) {
        ck_assert(optimum[i] <= caps[i] * (1 + 1e-6));
    }
    otreg_solver_destroy(solver);
}
END_TEST

START_TEST(locates_and_hands_out_cells)
{
    set_up(_i);
    int32_t found[N], n, m;
    const int32_t *list;
    const double *vertices;
    ASSERT_OK(otreg_transport_locate(transport, N, sites, found));
    for (int32_t i = 0; i < N; i++) {
        ck_assert_int_eq(found[i], i);
    }
    otreg_status planar = dimension == 2 ? OTREG_OK : OTREG_ERROR_ARGUMENT;
    otreg_status spatial = dimension == 3 ? OTREG_OK : OTREG_ERROR_ARGUMENT;
    ASSERT_FAILS(otreg_transport_get_cell(transport, 0, &n, &vertices, &list), planar, NULL);
    ASSERT_FAILS(
        otreg_transport_get_polyhedron(transport, 0, &n, &vertices, &m, &list, &list, &list),
        spatial, NULL);
    ck_assert_int_gt(n, dimension);
    ASSERT_FAILS(otreg_transport_get_cell_pieces(transport, 0, &n, &list, &vertices), planar, NULL);
    ASSERT_FAILS(
        otreg_transport_get_polyhedron_pieces(transport, 0, &m, &vertices, &n, &list, &list, &list),
        spatial, NULL);
    ck_assert_int_gt(n, 0);
    ASSERT_FAILS(otreg_transport_write_svg(transport, "/dev/null"), planar, NULL);
    ASSERT_OK(otreg_transport_write_vtk(transport, "/dev/null"));
    ASSERT_FAILS(otreg_transport_get_configuration(transport, &n, &list),
                 _i == POLYGON ? OTREG_OK : OTREG_ERROR_ARGUMENT, NULL);
    ASSERT_FAILS(otreg_transport_check_differentiability(transport, &n, NULL),
                 _i == POLYGON ? OTREG_OK : OTREG_ERROR_ARGUMENT, NULL);
}
END_TEST

START_TEST(turns_a_control_into_a_prior)
{
    set_up(_i);
    double masses[N];
    for (int i = 0; i < N; i++) {
        masses[i] = 1 + i;
    }
    otreg_prior *cells, *next;
    otreg_transport *after;
    ASSERT_OK(otreg_prior_create_from_cells(transport, masses, &cells));
    const int32_t wrapped[] = {is_periodic, is_periodic && _i % N_KINDS % 2, 0};
    ASSERT_OK(otreg_prior_create_periodic(cells, wrapped, &next));
    ASSERT_OK(otreg_transport_create(next, N, sites, &after));
    assert_masses(after, masses, 1e-9);
    otreg_transport_destroy(after);
    otreg_prior_destroy(next);
    otreg_prior_destroy(cells);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, moves_and_matches, 0, 2 * N_KINDS);
    tcase_add_loop_test(tests, solves, 0, 2 * N_KINDS);
    tcase_add_loop_test(tests, locates_and_hands_out_cells, 0, 2 * N_KINDS);
    tcase_add_loop_test(tests, turns_a_control_into_a_prior, 0, 2 * N_KINDS);
}
