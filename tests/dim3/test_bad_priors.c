/* Priors in space that are refused. */
#include "layouts.h"
#include "specimens.h"
#include "support/test.h"

START_TEST(bad_polyhedra_are_refused)
{
    otreg_prior *prior;
    const double flat[] = {0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 2, 3, 3, 6};
    const double vast[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1e41};
    const double thin[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1e-41};
    const double invalid[] = {0, 0, 0, 1, 0, 0, 0, NAN, 0, 0, 0, 1};
    ASSERT_REFUSED(otreg_prior_create_polyhedron(5, flat, 1, &prior), "one plane");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(4, (double[12]){0}, 1, &prior), "one plane");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(4, vast, 1, &prior), "1e+40");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(4, thin, 1, &prior), "1e-40");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(4, invalid, 1, &prior), "points");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(3, cube_corners, 1, &prior), "n_points");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(8, NULL, 1, &prior), "points");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(8, cube_corners, 0, &prior), "no mass");
    ASSERT_REFUSED(otreg_prior_create_polyhedron(8, cube_corners, -1, &prior), "density");
    ck_assert_ptr_null(prior);
    ASSERT_REFUSED(otreg_prior_create_polyhedron(8, cube_corners, 1, NULL), "prior");
}
END_TEST

static otreg_status create_two(const double second[12], otreg_prior **prior)
{
    double nodes[24] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    memcpy(nodes + 12, second, 12 * sizeof *second);
    return otreg_prior_create_tetrahedra(8, nodes, 2, (int32_t[]){0, 1, 2, 3, 4, 5, 6, 7},
                                         (double[]){1, 1}, prior);
}

START_TEST(overlaps_are_refused_unless_rounding_made_them)
{
    const double inside[] = {.1, .1, .1, .2, .1, .1, .1, .2, .1, .1, .1, .2};
    const double crossing[] = {.45, .45, -1, .45, .45, 1, 2, 1, 0, 1, 2, 0};
    const double touching[] = {.5, .5, -1, .5, .5, 1, 2, 1, 0, 1, 2, 0};
    const double hanging[] = {.1, .2, .7, .6, .3, .1, .3, .6, .1, 1, 1, 1};
    otreg_prior *prior;
    ASSERT_REFUSED(create_two(inside, &prior), "tetrahedra 0 and 1 overlap");
    ASSERT_REFUSED(create_two(crossing, &prior), "overlap");
    ASSERT_OK(create_two(touching, &prior));
    otreg_prior_destroy(prior);
    ASSERT_OK(create_two(hanging, &prior));
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(a_mesh_folded_or_doubled_within_is_refused)
{
    static double ones[6 * 64];
    for (int k = 0; k < COUNT(ones); k++) {
        ones[k] = 1;
    }
    grid_mesh mesh = grid_mesh_create(4);
    if (_i) {
        mesh.nodes[3 * 62] = 0.6;
    } else {
        memcpy(mesh.tetrahedra, mesh.tetrahedra + 4 * 6 * 21, 4 * sizeof *mesh.tetrahedra);
    }
    otreg_prior *prior;
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(mesh.n_nodes, mesh.nodes, mesh.n_tetrahedra,
                                              mesh.tetrahedra, ones, &prior),
                   "overlap");
    grid_mesh_release(&mesh);
}
END_TEST

START_TEST(bad_meshes_are_refused)
{
    const int32_t good[] = {0, 1, 2, 4}, flat[] = {0, 1, 2, 3}, beyond[] = {0, 1, 2, 8};
    const double ones[] = {1, 1, 1, 1, 1, 1, 1, 1}, *at = cube_corners;
    otreg_prior *prior;
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, at, 1, flat, ones, &prior), "no volume");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, at, 1, beyond, ones, &prior), "node 8");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, at, 1, (int32_t[]){-1, 1, 2, 4}, ones, &prior),
                   "node -1");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(3, at, 1, good, ones, &prior), "n_nodes");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, at, 0, good, ones, &prior), "n_tetrahedra");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, NULL, 1, good, ones, &prior), "nodes");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, at, 1, NULL, ones, &prior), "tetrahedra");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, at, 1, good, NULL, &prior), "nodal_density");
    ASSERT_REFUSED(otreg_prior_create_mesh_3d(8, at, 1, good, (double[8]){[7] = 1}, &prior),
                   "no mass");
    ASSERT_REFUSED(otreg_prior_create_tetrahedra(8, at, 1, good, (double[]){-1}, &prior),
                   "tetrahedron_density[0]");
    ck_assert_ptr_null(prior);
    ASSERT_REFUSED(otreg_prior_create_tetrahedra(8, at, 1, good, ones, NULL), "prior");
}
END_TEST

START_TEST(bad_voxels_are_refused)
{
    const double box[] = {0, 0, 0, 1, 1, 1}, two[] = {1, 2};
    otreg_prior *prior;
    ASSERT_REFUSED(otreg_prior_create_voxels(2, 0, 1, two, box, &prior), "n_y");
    ASSERT_REFUSED(otreg_prior_create_voxels(2000, 2000, 2000, two, box, &prior), "n_z");
    ASSERT_REFUSED(otreg_prior_create_voxels(2, 1, 1, NULL, box, &prior), "voxels");
    ASSERT_REFUSED(otreg_prior_create_voxels(2, 1, 1, two, NULL, &prior), "box");
    ASSERT_REFUSED(otreg_prior_create_voxels(2, 1, 1, two, (double[]){0, 0, 1, 1, 1, 0}, &prior),
                   "z runs");
    ASSERT_REFUSED(otreg_prior_create_voxels(2, 1, 1, two, (double[]){0, 0, 0, 1, 1, NAN}, &prior),
                   "box");
    ASSERT_REFUSED(otreg_prior_create_voxels(2, 1, 1, (double[]){1, -1}, box, &prior), "voxels[1]");
    ASSERT_REFUSED(otreg_prior_create_voxels(2, 1, 1, (double[]){0, 0}, box, &prior), "no mass");
    ck_assert_ptr_null(prior);
    ASSERT_OK(otreg_prior_create_voxels(2, 1, 1, (double[]){1, -1e-17}, box, &prior));
    otreg_prior_destroy(prior);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, bad_polyhedra_are_refused);
    tcase_add_test(tests, overlaps_are_refused_unless_rounding_made_them);
    tcase_add_loop_test(tests, a_mesh_folded_or_doubled_within_is_refused, 0, 2);
    tcase_add_test(tests, bad_meshes_are_refused);
    tcase_add_test(tests, bad_voxels_are_refused);
}
