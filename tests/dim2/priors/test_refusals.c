/* A bad prior gets a message that says where, and leaves NULL. tests/host tries NULL arguments. */
#include "support/test.h"

/* `call` writes to `prior`. */
#define ASSERT_NO_PRIOR(call, words)                                                               \
    do {                                                                                           \
        otreg_prior *prior = (otreg_prior *)square;                                                \
        ASSERT_REFUSED(call, words);                                                               \
        ck_assert_ptr_null(prior);                                                                 \
    } while (0)

static double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
static const int32_t halves[] = {0, 1, 2, 0, 2, 3};
static const double ones[] = {1, 1, 1, 1, 1, 1, 1, 1};

static const struct {
    int32_t n;
    double vertices[16], density;
    const char *words;
} polygons[] = {
    {2, {0, 0, 1, 0}, 1, "n_vertices is 2"},
    {10000001, {0}, 1, "n_vertices is 10000001"},
    {3, {0, 0, 1, NAN, 0, 1}, 1, "point 1 of vertices"},
    {3, {0, 0, 1, 0, 0, 1}, 0, "no mass"},
    {3, {0, 0, 1, 0, 0, 1}, -1, "density is -1"},
    {3, {0, 0, 1, 0, 0, 1}, INFINITY, "density is inf"},
    {3, {0, 0, 1, 0, 0, 1}, 1e-300, "mass is 5e-301"},
    {3, {0, 0, 1, 1, 3, 3}, 1, "no area"},
    {4, {2, 2, 2, 2, 2, 2, 2, 2}, 1, "no area"},
    {4, {0, 0, 1, 1, 1, 0, 0, 1}, 1, "vertex 0 to 1 meets the edge from vertex 2 to 3"},
    {5, {0, 3, 2, -3, -3, 1, 3, 1, -2, -3}, 1, "intersects itself"},        /* only turns one way */
    {6, {0, 0, 1, 1, 2, 3, 2, 0, 1, 1, 0, 3}, 1, "its own path by (1, 1)"}, /* at a vertex */
    {5, {0, 0, 4, 4, 4, 1, 2, 2, 0, 4}, 1, "its own path by (2, 2)"},       /* through an edge */
    {6, {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1}, 1, "repeats its own path"},   /* twice round */
    {4, {0, 0, 1, 0, 1, 1, 1, 0}, 1, "no area"},                            /* there and back */
};

START_TEST(bad_polygons)
{
    ASSERT_NO_PRIOR(otreg_prior_create_polygon(polygons[_i].n, polygons[_i].vertices,
                                               polygons[_i].density, &prior),
                    polygons[_i].words);
}
END_TEST

static const struct {
    int32_t n, start[4];
    double vertices[24];
    const char *words;
} rings[] = {
    {0, {0}, {0}, "n_rings is 0"},
    {1, {1, 4}, {0}, "ring_start[0] is 1"},
    {2, {0, 3, 5}, {0}, "ring_start[2] is 5 after 3"},
    {2, {0, 3, -3}, {0}, "ring_start[2] is -3"},
    {1, {0, 10000001}, {0}, "ring_start[1] is 10000001"},
    {2, {0, 3, 6}, {0, 0, 1, 0, 0, 1, 5, 5, 6, 5, 5, NAN}, "point 5 of vertices"},
    {2,
     {0, 3, 6},
     {0, 0, 4, 0, 0, 4, 1, 1, 5, 1, 1, 2},
     "1 to 2, in ring 0, crosses the edge from vertex"},
    /* at two vertices, and along two edges */
    {2, {0, 4, 8}, {0, 0, 2, 0, 2, 2, 0, 2, 1, 1, 2, 0, 3, 1, 2, 2}, "rings 0 and 1 cross"},
    {2, {0, 4, 8}, {0, 0, 2, 0, 2, 1, 0, 1, 1, 0, 3, 0, 3, 1, 1, 1}, "rings 0 and 1 cross"},
    {3,
     {0, 3, 7, 11},
     {-9, -9, 30, -9, -9, 30, 0, 0, 2, 0, 2, 1, 0, 1, 1, 0, 4, 0, 4, 1, 1, 1},
     "rings 1 and 2 cross"},
    {2, {0, 3, 9}, {7, 7, 8, 7, 7, 8, 0, 0, 1, 1, 2, 3, 2, 0, 1, 1, 0, 3}, "ring 1 crosses"},
    {2, {0, 3, 6}, {0, 0, 1, 0, 0, 1, 0, 1, 1, 0, 0, 0}, "no area"},
};

START_TEST(bad_rings)
{
    ASSERT_NO_PRIOR(
        otreg_prior_create_rings(rings[_i].n, rings[_i].start, rings[_i].vertices, 1, &prior),
        rings[_i].words);
}
END_TEST

/* The unit square, its centre, a triangle well inside its lower half, and a point to its right. */
static const double nodes[] = {0,   0,   1,   0,   1,   1,   0,   1, 0.5,
                               0.5, 0.6, 0.1, 0.9, 0.1, 0.9, 0.4, 2, 0};

static const struct {
    int32_t n;
    int32_t triangles[9];
    double density[9];
    const char *words;
} meshes[] = {
    {0, {0}, {1}, "n_triangles is 0"},
    {250000001, {0}, {1}, "n_triangles is 250000001"},
    {2, {0, 1, 2, 0, 9, 3}, {1}, "triangles[4], in triangle 1, is 9"},
    {2, {0, 1, 2, -1, 2, 3}, {1}, "triangles[3], in triangle 1, is -1"},
    {2, {0, 1, 2, 0, 2, 3}, {1, -2}, "_density[1] is -2"},
    {2, {0, 1, 2, 0, 2, 3}, {1, NAN}, "_density[1] is nan"},
    {2, {0, 1, 2, 0, 2, 3}, {1, 1e61}, "_density[1] is 1e+61"},
    {2, {0, 1, 2, 0, 2, 3}, {0, 0, 0, 0, 1}, "no mass"},
    {2, {0, 4, 2, 1, 1, 3}, {1}, "no area"},
    {3, {0, 1, 2, 0, 2, 3, 3, 2, 0}, {1}, "triangles 1 and 2 overlap"}, /* one twice */
    {3, {0, 1, 2, 0, 2, 3, 5, 6, 7}, {1}, "triangles 0 and 2 overlap"}, /* one within another */
    {2, {0, 1, 2, 0, 1, 3}, {1}, "triangles 0 and 1 overlap"},          /* folded */
    {2, {0, 1, 2, 3, 8, 2}, {1}, "triangles 0 and 1 overlap"},          /* crossing */
};

START_TEST(bad_meshes)
{
    ASSERT_NO_PRIOR(otreg_prior_create_mesh(9, nodes, meshes[_i].n, meshes[_i].triangles,
                                            meshes[_i].density, &prior),
                    meshes[_i].words);
    ASSERT_NO_PRIOR(otreg_prior_create_triangles(9, nodes, meshes[_i].n, meshes[_i].triangles,
                                                 meshes[_i].density, &prior),
                    meshes[_i].words);
}
END_TEST

static const struct {
    int32_t n_columns, n_rows;
    double pixels[6], box[4];
    const char *words;
} images[] = {
    {0, 1, {1}, {0, 0, 1, 1}, "n_columns is 0"},
    {1, -1, {1}, {0, 0, 1, 1}, "n_rows is -1"},
    {65536, 65536, {1}, {0, 0, 1, 1}, "n_columns * n_rows is 4294967296"},
    {3, 2, {1, 1, 1, 1, 1, -1}, {0, 0, 1, 1}, "pixels[5], in row 1 and column 2, is -1"},
    {3, 2, {1, INFINITY}, {0, 0, 1, 1}, "pixels[1], in row 0 and column 1, is inf"},
    {3, 2, {0}, {0, 0, 1, 1}, "no mass"},
    {1, 1, {1}, {0, 0, NAN, 1}, "box[2] is nan"},
    {1, 1, {1}, {0, 1, 1, 1}, "no area: box[1]"},
    {1, 1, {1}, {2, 0, 1, 1}, "no area: box[0]"},
};

START_TEST(bad_images)
{
    ASSERT_NO_PRIOR(otreg_prior_create_image(images[_i].n_columns, images[_i].n_rows,
                                             images[_i].pixels, images[_i].box, &prior),
                    images[_i].words);
}
END_TEST

/* Gives user[0] everywhere, unless that is NaN, and returns user[1]. */
static int constant(int32_t n, const double *points, double *density, void *user)
{
    (void)points;
    const double *given = user;
    for (int32_t k = 0; k < n && !isnan(given[0]); k++) {
        density[k] = given[0];
    }
    return (int)given[1];
}

START_TEST(bad_functions)
{
    otreg_prior *domain;
    ASSERT_OK(otreg_prior_create_mesh(4, square, 2, halves, ones, &domain));
    struct {
        double given[2], spacing;
        const char *words;
    } cases[] = {{{-1, 0}, 0.5, "density is -1 at (0."},
                 {{NAN, 0}, 0.5, "density is nan at (0."},
                 {{0, 0}, 0.5, "no mass"},
                 {{1, 0}, -1, "spacing is -1"},
                 {{1, 0}, NAN, "spacing is nan"},
                 {{1, 0}, 1e-300, "limit of 20000000"}};
    for (int k = 0; k < COUNT(cases); k++) {
        ASSERT_NO_PRIOR(
            otreg_prior_create_function(domain, constant, cases[k].given, cases[k].spacing, &prior),
            cases[k].words);
    }
    for (int code = -7; code <= 7; code += 14) {
        otreg_prior *prior;
        ASSERT_FAILS(otreg_prior_create_function(domain, constant, (double[]){1, code}, 1, &prior),
                     OTREG_ERROR_CALLBACK, code < 0 ? "returned -7" : "returned 7");
        ck_assert_ptr_null(prior);
    }
    otreg_prior_destroy(domain);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, bad_polygons, 0, COUNT(polygons));
    tcase_add_loop_test(tests, bad_rings, 0, COUNT(rings));
    tcase_add_loop_test(tests, bad_meshes, 0, COUNT(meshes));
    tcase_add_loop_test(tests, bad_images, 0, COUNT(images));
    tcase_add_test(tests, bad_functions);
}
