/* Bad input to a transport, which must work as before afterwards. */
#include "scene.h"
#include "support/test.h"

static const double bad_numbers[] = {NAN, INFINITY, -INFINITY};

static otreg_prior *prior;
static otreg_transport *transport;
static double cost_before;

/* Room for any argument or result. */
static double values[2 * SCENE_SITES], others[2 * SCENE_SITES];
static int32_t count;
static const int32_t *indices;
static const double *lent;

static void set_up(void)
{
    ASSERT_OK(scene_create_prior(SCENE_CONVEX, &prior));
    ASSERT_OK(scene_create_transport(prior, &transport));
    scene_fill_targets(prior, SCENE_SITES, values);
    ASSERT_OK(otreg_transport_set_weights(transport, values));
    ASSERT_OK(otreg_transport_get_cost(transport, &cost_before));
}

static void tear_down(void)
{
    double cost;
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    ASSERT_NEAR(cost, cost_before, 0);
    scene_fill_targets(prior, SCENE_SITES, values);
    ASSERT_OK(otreg_transport_get_weights(transport, others));
    for (int i = 0; i < SCENE_SITES; i++) {
        ASSERT_NEAR(others[i], values[i], 0);
    }
    ASSERT_OK(otreg_transport_match(transport, values, 1e-9));
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}

START_TEST(creation)
{
    const int32_t counts[] = {0, -1, 250000001};
    const double twins[] = {0.0, 1, 5, 5, -0.0, 1};
    otreg_transport *made = transport;
    ASSERT_REFUSED(otreg_transport_create(NULL, 2, twins, &made), "prior");
    ck_assert_ptr_null(made);
    ASSERT_REFUSED(otreg_transport_create(prior, 2, NULL, &made), "sites");
    ASSERT_REFUSED(otreg_transport_create(prior, 2, twins, NULL), "transport");
    ASSERT_REFUSED(otreg_transport_create(prior, counts[_i], twins, &made), "n_sites");
    ASSERT_REFUSED(otreg_transport_create(prior, 3, twins, &made), "sites 0 and 2 coincide");
    ASSERT_REFUSED(otreg_transport_create(prior, 2, (double[]){0, 0, 1, bad_numbers[_i]}, &made),
                   "point 1 of sites");
    ASSERT_REFUSED(otreg_transport_create(prior, 1, (double[]){1e61, 0}, &made), "1e+60");
}
END_TEST

START_TEST(no_transport)
{
    ASSERT_REFUSED(otreg_transport_set_threads(NULL, 1), "transport");
    ASSERT_REFUSED(otreg_transport_set_xi(NULL, values), "transport");
    ASSERT_REFUSED(otreg_transport_set_weights(NULL, values), "transport");
    ASSERT_REFUSED(otreg_transport_get_xi(NULL, values), "transport");
    ASSERT_REFUSED(otreg_transport_get_weights(NULL, values), "transport");
    ASSERT_REFUSED(otreg_transport_get_masses(NULL, values), "transport");
    ASSERT_REFUSED(otreg_transport_get_cost(NULL, values), "transport");
    ASSERT_REFUSED(otreg_transport_get_cost_gradients(NULL, values, others), "transport");
    ASSERT_REFUSED(otreg_transport_get_cost_gradients(NULL, NULL, NULL), "transport");
    ASSERT_REFUSED(otreg_transport_get_centroids(NULL, values), "transport");
    ASSERT_REFUSED(otreg_transport_get_theta(NULL, &indices, &indices, &lent), "transport");
    ASSERT_REFUSED(otreg_transport_apply_theta(NULL, values, others), "transport");
    ASSERT_REFUSED(otreg_transport_get_cell(NULL, 0, &count, &lent, &indices), "transport");
    ASSERT_REFUSED(otreg_transport_check_differentiability(NULL, &count, values), "transport");
    ASSERT_REFUSED(otreg_transport_get_configuration(NULL, &count, &indices), "transport");
    ASSERT_REFUSED(otreg_transport_match(NULL, values, 1e-6), "transport");
    ASSERT_REFUSED(otreg_transport_set_match_monitor(NULL, NULL, NULL), "transport");
    ASSERT_REFUSED(otreg_transport_set_interrupt(NULL, NULL, NULL), "transport");
    ASSERT_REFUSED(otreg_transport_write_svg(NULL, "/dev/null"), "transport");
    ASSERT_REFUSED(otreg_transport_write_vtk(NULL, "/dev/null"), "transport");
    otreg_transport_destroy(NULL);
}
END_TEST

START_TEST(null_arguments)
{
    ASSERT_REFUSED(otreg_transport_set_xi(transport, NULL), "xi");
    ASSERT_REFUSED(otreg_transport_set_weights(transport, NULL), "psi");
    ASSERT_REFUSED(otreg_transport_get_xi(transport, NULL), "xi");
    ASSERT_REFUSED(otreg_transport_get_weights(transport, NULL), "psi");
    ASSERT_REFUSED(otreg_transport_get_masses(transport, NULL), "masses");
    ASSERT_REFUSED(otreg_transport_get_cost(transport, NULL), "cost");
    ASSERT_REFUSED(otreg_transport_get_centroids(transport, NULL), "centroids");
    ASSERT_REFUSED(otreg_transport_get_theta(transport, NULL, &indices, &lent), "row_start");
    ASSERT_REFUSED(otreg_transport_get_theta(transport, &indices, NULL, &lent), "columns");
    ASSERT_REFUSED(otreg_transport_get_theta(transport, &indices, &indices, NULL), "values");
    ASSERT_REFUSED(otreg_transport_apply_theta(transport, NULL, others), "x is");
    ASSERT_REFUSED(otreg_transport_apply_theta(transport, values, NULL), "y is");
    ASSERT_REFUSED(otreg_transport_get_cell(transport, 0, NULL, &lent, &indices), "n_vertices");
    ASSERT_REFUSED(otreg_transport_get_cell(transport, 0, &count, NULL, &indices), "vertices");
    ASSERT_REFUSED(otreg_transport_get_cell(transport, 0, &count, &lent, NULL), "neighbours");
    ASSERT_REFUSED(otreg_transport_check_differentiability(transport, NULL, values), "holds");
    ASSERT_REFUSED(otreg_transport_get_configuration(transport, NULL, &indices), "n_triples");
    ASSERT_REFUSED(otreg_transport_get_configuration(transport, &count, NULL), "triples");
    ASSERT_REFUSED(otreg_transport_match(transport, NULL, 1e-6), "masses");
    ASSERT_REFUSED(otreg_transport_write_svg(transport, NULL), "path");
    ASSERT_REFUSED(otreg_transport_write_vtk(transport, NULL), "path");
}
END_TEST

START_TEST(numbers_that_are_not_finite)
{
    ASSERT_REFUSED(otreg_transport_match(transport, values, bad_numbers[_i]), "tolerance");
    values[0] = 1; /* which must not be stored on the way to the fault */
    values[15] = bad_numbers[_i];
    ASSERT_REFUSED(otreg_transport_set_xi(transport, values), "xi[15]");
    ASSERT_REFUSED(otreg_transport_set_weights(transport, values), "psi[15]");
    ASSERT_REFUSED(otreg_transport_apply_theta(transport, values, others), "x[15]");
    ASSERT_REFUSED(otreg_transport_match(transport, values, 1e-6), "masses[15]");
}
END_TEST

START_TEST(numbers_out_of_range)
{
    ASSERT_REFUSED(otreg_transport_set_threads(transport, -1), "n is -1");
    ASSERT_REFUSED(otreg_transport_set_threads(transport, 1025), "1024");
    ASSERT_REFUSED(otreg_transport_get_cell(transport, -1, &count, &lent, &indices), "site is -1");
    ASSERT_REFUSED(otreg_transport_get_cell(transport, 16, &count, &lent, &indices), "site is 16");
    ASSERT_REFUSED(otreg_transport_apply_theta(transport, values, values + 15), "overlap");
    ASSERT_REFUSED(otreg_transport_match(transport, values, 0), "tolerance");
    ASSERT_REFUSED(otreg_transport_match(transport, values, -1), "tolerance");
    values[3] = -1e301;
    ASSERT_REFUSED(otreg_transport_set_xi(transport, values), "xi[3]");
    ASSERT_REFUSED(otreg_transport_set_weights(transport, values), "psi[3]");
}
END_TEST

START_TEST(grouping)
{
    int32_t group[2] = {7, 7};
    const double points[] = {0, 0, 1, 1}, bad = bad_numbers[_i];
    ASSERT_REFUSED(otreg_group_sites(1, 2, points, 0, &count, group, NULL), "dimension is 1");
    ASSERT_REFUSED(otreg_group_sites(4, 1, points, 0, &count, group, NULL), "dimension is 4");
    ASSERT_REFUSED(otreg_group_sites(2, 0, points, 0, &count, group, NULL), "n_points");
    ASSERT_REFUSED(otreg_group_sites(2, 2, NULL, 0, &count, group, NULL), "points is NULL");
    ASSERT_REFUSED(otreg_group_sites(2, 1, (double[]){0, bad}, 0, &count, group, NULL), "point 0");
    ASSERT_REFUSED(otreg_group_sites(2, 2, points, bad, &count, group, NULL), "distance");
    ASSERT_REFUSED(otreg_group_sites(2, 2, points, -1, &count, group, NULL), "distance");
    ASSERT_REFUSED(otreg_group_sites(2, 2, points, 0, NULL, group, NULL), "n_groups");
    ASSERT_REFUSED(otreg_group_sites(2, 2, points, 0, &count, NULL, NULL), "group is NULL");
    ck_assert(group[0] == 7 && group[1] == 7);
}
END_TEST

START_TEST(pieces_and_polyhedra)
{
    int32_t *n = &count;
    const int32_t **list = &indices;
    ASSERT_REFUSED(otreg_prior_get_dimension(NULL, n), "prior");
    ASSERT_REFUSED(otreg_prior_get_dimension(prior, NULL), "dimension");
    ASSERT_REFUSED(otreg_transport_get_cell_pieces(NULL, 0, n, list, &lent), "transport");
    ASSERT_REFUSED(otreg_transport_get_cell_pieces(transport, 16, n, list, &lent), "site is 16");
    ASSERT_REFUSED(otreg_transport_get_cell_pieces(transport, 0, NULL, list, &lent), "n_pieces");
    ASSERT_REFUSED(otreg_transport_get_cell_pieces(transport, 0, n, NULL, &lent), "piece_start");
    ASSERT_REFUSED(otreg_transport_get_cell_pieces(transport, 0, n, list, NULL), "vertices");
    ASSERT_REFUSED(otreg_transport_get_polyhedron(transport, 0, n, &lent, n, list, list, list),
                   "planar");
    ASSERT_REFUSED(otreg_transport_get_polyhedron(NULL, 0, n, &lent, n, list, list, list),
                   "transport");
    ASSERT_REFUSED(otreg_transport_get_polyhedron(transport, 0, n, &lent, n, list, NULL, list),
                   "corners");
    ASSERT_REFUSED(
        otreg_transport_get_polyhedron_pieces(transport, 0, n, &lent, n, list, list, list),
        "otreg_transport_get_cell_pieces()");
    ASSERT_REFUSED(
        otreg_transport_get_polyhedron_pieces(transport, 0, n, NULL, n, list, list, list),
        "vertices");
}
END_TEST

START_TEST(moves_and_points)
{
    scene_place_sites(SCENE_SITES, others);
    others[0] += 0.25; /* which must not be stored on the way to the fault */
    others[30] = others[4];
    others[31] = others[5];
    ASSERT_REFUSED(otreg_transport_set_sites(transport, others), "sites 2 and 15 coincide");
    others[31] = bad_numbers[_i];
    ASSERT_REFUSED(otreg_transport_set_sites(transport, others), "point 15 of sites");
    ASSERT_REFUSED(otreg_transport_set_sites(transport, NULL), "sites is NULL");
    ASSERT_REFUSED(otreg_transport_set_sites(NULL, others), "transport");
    ASSERT_REFUSED(otreg_transport_locate(transport, 1, others + 30, &count), "point 0 of points");
    ASSERT_REFUSED(otreg_transport_locate(transport, -1, others, &count), "n_points");
    ASSERT_REFUSED(otreg_transport_locate(transport, 1, NULL, &count), "points is NULL");
    ASSERT_REFUSED(otreg_transport_locate(transport, 1, others, NULL), "sites is NULL");
    ASSERT_REFUSED(otreg_transport_locate(NULL, 1, others, &count), "transport");
}
END_TEST

START_TEST(priors_from_cells)
{
    otreg_prior *made = prior;
    ASSERT_REFUSED(otreg_prior_create_from_cells(NULL, values, &made), "transport");
    ck_assert_ptr_null(made);
    ASSERT_REFUSED(otreg_prior_create_from_cells(transport, NULL, &made), "masses");
    ASSERT_REFUSED(otreg_prior_create_from_cells(transport, values, NULL), "prior");
    ASSERT_REFUSED(otreg_prior_create_from_cells(transport, values, &made), "the size of its cell");
    values[2] = -1;
    ASSERT_REFUSED(otreg_prior_create_from_cells(transport, values, &made), "masses[2]");
    memset(values, 0, sizeof values);
    ASSERT_REFUSED(otreg_prior_create_from_cells(transport, values, &made), "no mass");
}
END_TEST

START_TEST(sectors_of_other_priors)
{
    otreg_prior *other_prior;
    otreg_transport *other;
    ASSERT_OK(scene_create_prior((scene_prior)_i, &other_prior));
    ASSERT_OK(scene_create_transport(other_prior, &other));
    ASSERT_REFUSED(otreg_transport_check_differentiability(other, &count, NULL), "convex polygon");
    ASSERT_REFUSED(otreg_transport_get_configuration(other, &count, &indices), "convex polygon");
    otreg_prior_destroy(other_prior);
    otreg_transport_destroy(other);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, creation, 0, COUNT(bad_numbers));
    tcase_add_test(tests, no_transport);
    tcase_add_test(tests, null_arguments);
    tcase_add_loop_test(tests, numbers_that_are_not_finite, 0, COUNT(bad_numbers));
    tcase_add_test(tests, numbers_out_of_range);
    tcase_add_loop_test(tests, grouping, 0, COUNT(bad_numbers));
    tcase_add_loop_test(tests, moves_and_points, 0, COUNT(bad_numbers));
    tcase_add_test(tests, priors_from_cells);
    tcase_add_test(tests, pieces_and_polyhedra);
    tcase_add_loop_test(tests, sectors_of_other_priors, SCENE_NONCONVEX, N_SCENE_PRIORS);
}
