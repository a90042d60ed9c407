/* Bad input to the functions that make and read priors. */
#include "scene.h"
#include "support/test.h"

static const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
static const double box[] = {0, 0, 1, 1};
static const double ones[] = {1, 1, 1, 1};
static const int32_t halves[] = {0, 1, 2, 0, 2, 3};

static const double bad_numbers[] = {NAN, INFINITY, -INFINITY, 1e61};
/* The largest must be refused before anything is read or allocated. */
static const int32_t bad_counts[] = {0, -1, INT32_MIN, INT32_MAX};

static otreg_prior *prior;

/* A refused creation also clears its result. */
#define ASSERT_REFUSED_PRIOR(call, words)                                                          \
    do {                                                                                           \
        prior = (otreg_prior *)&prior;                                                             \
        ASSERT_REFUSED(call, words);                                                               \
        ck_assert_ptr_null(prior);                                                                 \
    } while (0)

START_TEST(polygon)
{
    double bad = bad_numbers[_i];
    const double spoilt[] = {0, 0, 1, 0, 1, bad, 0, 1};
    ASSERT_REFUSED(otreg_prior_create_polygon(4, square, 1, NULL), "prior");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_polygon(4, NULL, 1, &prior), "vertices");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_polygon(bad_counts[_i], square, 1, &prior),
                         "n_vertices");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_polygon(4, spoilt, 1, &prior), "point 2 of vertices");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_polygon(4, square, bad, &prior), "density");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_polygon(4, square, -_i, &prior), "density");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_polygon(3, (double[]){0, 0, 1, 1, 2, 2}, 1, &prior),
                         "area");
}
END_TEST

START_TEST(rings)
{
    double bad = bad_numbers[_i];
    const double spoilt[] = {0, 0, 1, 0, 1, bad, 0, 1};
    const int32_t start[] = {0, 4};
    ASSERT_REFUSED(otreg_prior_create_rings(1, start, square, 1, NULL), "prior");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_rings(1, NULL, square, 1, &prior), "ring_start");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_rings(1, start, NULL, 1, &prior), "vertices");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_rings(bad_counts[_i], start, square, 1, &prior),
                         "n_rings");
    ASSERT_REFUSED_PRIOR(
        otreg_prior_create_rings(1, (int32_t[]){0, bad_counts[_i]}, square, 1, &prior),
        "ring_start[1]");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_rings(1, start, spoilt, 1, &prior),
                         "point 2 of vertices");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_rings(1, start, square, bad, &prior), "density");
}
END_TEST

typedef otreg_status (*mesh_fn)(int32_t n_nodes, const double *nodes, int32_t n_triangles,
                                const int32_t *triangles, const double *density,
                                otreg_prior **prior);

static void check_mesh(mesh_fn create, double bad, int32_t count)
{
    const double spoilt[] = {0, 0, 1, 0, 1, bad, 0, 1};
    const int32_t astray[] = {0, 1, 2, 0, 2, count ? count : 4};
    ASSERT_REFUSED_PRIOR(create(4, NULL, 2, halves, ones, &prior), "nodes");
    ASSERT_REFUSED_PRIOR(create(4, square, 2, NULL, ones, &prior), "triangles");
    ASSERT_REFUSED_PRIOR(create(4, square, 2, halves, NULL, &prior), "density");
    ASSERT_REFUSED_PRIOR(create(count, square, 2, halves, ones, &prior), "n_nodes");
    ASSERT_REFUSED_PRIOR(create(4, square, count, halves, ones, &prior), "n_triangles");
    ASSERT_REFUSED_PRIOR(create(4, spoilt, 2, halves, ones, &prior), "point 2 of nodes");
    ASSERT_REFUSED_PRIOR(create(4, square, 2, astray, ones, &prior), "triangle");
    ASSERT_REFUSED_PRIOR(create(4, square, 2, halves, (double[]){1, bad, 1, 1}, &prior), "[1]");
    ASSERT_REFUSED_PRIOR(create(4, square, 2, halves, (double[]){1, -1, 1, 1}, &prior), "[1]");
    ASSERT_REFUSED_PRIOR(create(4, square, 2, halves, (double[4]){0}, &prior), "no mass");
}

START_TEST(meshes)
{
    ASSERT_REFUSED(otreg_prior_create_mesh(4, square, 2, halves, ones, NULL), "prior");
    ASSERT_REFUSED(otreg_prior_create_triangles(4, square, 2, halves, ones, NULL), "prior");
    check_mesh(otreg_prior_create_mesh, bad_numbers[_i], bad_counts[_i]);
    check_mesh(otreg_prior_create_triangles, bad_numbers[_i], bad_counts[_i]);
}
END_TEST

START_TEST(image)
{
    double bad = bad_numbers[_i];
    int32_t count = bad_counts[_i];
    ASSERT_REFUSED(otreg_prior_create_image(2, 2, ones, box, NULL), "prior");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, 2, NULL, box, &prior), "pixels");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, 2, ones, NULL, &prior), "box");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(count, 2, ones, box, &prior), "n_columns");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, count, ones, box, &prior), "n_rows");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(1 << 16, 1 << 16, ones, box, &prior), "n_");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, 2, (double[]){1, 1, 1, bad}, box, &prior),
                         "pixels[3]");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, 2, (double[]){1, 1, -1, 1}, box, &prior),
                         "pixels[2]");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, 2, (double[4]){0}, box, &prior), "no mass");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, 2, ones, (double[]){0, 0, bad, 1}, &prior),
                         "box");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_image(2, 2, ones, (double[]){0, _i, 1, 0}, &prior),
                         "box");
}
END_TEST

static int constant(int32_t n, const double *points, double *density, void *user)
{
    (void)points;
    for (int32_t k = 0; k < n; k++) {
        density[k] = *(const double *)user;
    }
    return 0;
}

START_TEST(function)
{
    double one = 1;
    double bad = bad_numbers[_i];
    otreg_prior *domain;
    ASSERT_OK(scene_create_prior(SCENE_CONVEX, &domain));
    ASSERT_REFUSED(otreg_prior_create_function(domain, constant, &one, 0, NULL), "prior");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_function(NULL, constant, &one, 0, &prior), "domain");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_function(domain, NULL, &one, 0, &prior), "density");
    ASSERT_REFUSED_PRIOR(otreg_prior_create_function(domain, constant, &bad, 1, &prior), "density");
    const double spacings[] = {NAN, -1, -INFINITY, 1e-300};
    ASSERT_REFUSED_PRIOR(otreg_prior_create_function(domain, constant, &one, spacings[_i], &prior),
                         "spacing");
    otreg_prior_destroy(domain);
}
END_TEST

START_TEST(getters)
{
    double mass;
    ASSERT_OK(scene_create_prior(SCENE_CONVEX, &prior));
    ASSERT_REFUSED(otreg_prior_get_mass(NULL, &mass), "prior");
    ASSERT_REFUSED(otreg_prior_get_mass(prior, NULL), "mass");
    otreg_prior_destroy(prior);
    otreg_prior_destroy(NULL);
    ck_assert_str_eq(otreg_status_name((otreg_status)99), "unknown status");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, polygon, 0, COUNT(bad_numbers));
    tcase_add_loop_test(tests, rings, 0, COUNT(bad_numbers));
    tcase_add_loop_test(tests, meshes, 0, COUNT(bad_numbers));
    tcase_add_loop_test(tests, image, 0, COUNT(bad_numbers));
    tcase_add_loop_test(tests, function, 0, COUNT(bad_numbers));
    tcase_add_test(tests, getters);
}
