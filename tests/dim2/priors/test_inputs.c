/* Inputs as people really have them: rounded, and so a little off what they stand for. */
#include "results.h"
#include "support/random.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

static const double square[] = {0, 0, 1, 0, 1, 1, 0, 1}, unit_box[] = {0, 0, 1, 1};
static const int32_t halves[] = {0, 1, 2, 0, 2, 3};

/* It destroys the prior. */
static double mass_of(otreg_prior *prior)
{
    double mass;
    ASSERT_OK(otreg_prior_get_mass(prior, &mass));
    otreg_prior_destroy(prior);
    return mass;
}

/* user[0] left of x = 1/2, and user[1] right of it. */
static int step(int32_t n, const double *points, double *density, void *user)
{
    for (int32_t k = 0; k < n; k++) {
        density[k] = ((const double *)user)[points[2 * k] > 0.5];
    }
    return 0;
}

START_TEST(a_density_negative_by_rounding_is_zero)
{
    double unit = _i ? 1e30 : 1, zero = unit * (0.3 - 0.1 - 0.2);
    ck_assert(zero < 0);
    otreg_prior *prior, *domain;
    ASSERT_OK(otreg_prior_create_image(2, 2, (double[]){unit, unit, unit, zero}, unit_box, &prior));
    ASSERT_NEAR(mass_of(prior), 0.75 * unit, 1e-15 * unit);
    ASSERT_OK(
        otreg_prior_create_mesh(4, square, 2, halves, (double[]){zero, unit, unit, zero}, &prior));
    ASSERT_NEAR(mass_of(prior), 0.5 * unit, 1e-15 * unit);

    ASSERT_OK(otreg_prior_create_triangles(4, square, 2, halves, (double[]){zero, unit}, &prior));
    cell_results cells = results_of(prior, 2, (double[]){1, 0, 0, 1}, 1);
    ck_assert(cells.masses[0] == 0);
    free(cells.masses);
    free(cells.product);

    /* Whole batches see nothing but the negative value, before or after the largest. */
    ASSERT_OK(otreg_prior_create_polygon(4, square, 1, &domain));
    ASSERT_OK(otreg_prior_create_function(domain, step, (double[]){zero, unit}, 0, &prior));
    ASSERT_NEAR(mass_of(prior), 0.5 * unit, 1e-14 * unit);
    ASSERT_OK(otreg_prior_create_function(domain, step, (double[]){unit, zero}, 0, &prior));
    ASSERT_NEAR(mass_of(prior), 0.5 * unit, 1e-14 * unit);
    otreg_prior_destroy(domain);
}
END_TEST

START_TEST(real_undershoot_is_refused)
{
    double unit = _i ? 1e-30 : 1, values[] = {unit, -1e-9 * unit, unit, unit};
    otreg_prior *prior, *domain;
    ASSERT_REFUSED(otreg_prior_create_image(2, 2, values, unit_box, &prior), "pixels[1]");
    ASSERT_REFUSED(otreg_prior_create_mesh(4, square, 2, halves, values, &prior),
                   "nodal_density[1]");
    ASSERT_REFUSED(otreg_prior_create_triangles(4, square, 2, halves, values, &prior),
                   "triangle_density[1]");
    ASSERT_OK(otreg_prior_create_polygon(4, square, 1, &domain));
    ASSERT_REFUSED(otreg_prior_create_function(domain, step, values, 0, &prior), "density is -1e-");
    otreg_prior_destroy(domain);
}
END_TEST

typedef enum number_format { FLOAT32, SIX_DIGITS, SIX_DECIMALS, DOUBLE } number_format;

static double rounded(double x, number_format format)
{
    char text[64];
    snprintf(text, sizeof text, format == SIX_DIGITS ? "%g" : "%f", x);
    return format == DOUBLE ? x : format == FLOAT32 ? (float)x : strtod(text, NULL);
}

/* A square as three triangles. Their hanging node lies `along` the diagonal, and `off` it. */
static otreg_status create_hanging(double x, double y, double side, double along, double off,
                                   number_format format, otreg_prior **prior)
{
    double nodes[] = {0, 0, 1, 0, 1, 1, 0, 1, along + off, along - off};
    for (int k = 0; k < 10; k++) {
        nodes[k] = rounded((k % 2 ? y : x) + side * nodes[k], format);
    }
    return otreg_prior_create_triangles(5, nodes, 3, (int32_t[]){0, 1, 2, 0, 4, 3, 4, 2, 3},
                                        (double[]){1, 1, 1}, prior);
}

START_TEST(slivers_of_overlap_are_accepted)
{
    uint64_t state = 1;
    for (int trial = 0; trial < 300; trial++) {
        double reach = trial % 2 ? 0.3 : 0, side = 1e-3 * random_real(&state, 1, 2);
        double x = trial % 3 ? 0.6 + random_real(&state, -reach, reach) : -side / 3;
        double y = trial % 3 ? 0.7 + random_real(&state, -reach, reach) : -side / 7;
        otreg_prior *prior;
        ASSERT_OK(create_hanging(x, y, side, random_real(&state, 0.1, 0.9), 0, _i, &prior));
        ASSERT_NEAR(mass_of(prior), side * side, 4 * side * (_i == FLOAT32 ? 6e-8 : 1e-6));
    }
}
END_TEST

START_TEST(real_overlaps_are_refused)
{
    otreg_prior *prior;
    ASSERT_REFUSED(create_hanging(0.6, 0.7, 1e-3, 0.4, 0.05, _i, &prior), "overlap");
    ASSERT_REFUSED(create_hanging(0, 0, 1, 0.4, 1e-4, _i, &prior), "overlap");
    ASSERT_REFUSED(create_hanging(4e5, 5e6, 10, 0.4, 0.05, DOUBLE, &prior), "overlap");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_density_negative_by_rounding_is_zero, 0, 2);
    tcase_add_loop_test(tests, real_undershoot_is_refused, 0, 2);
    tcase_add_loop_test(tests, slivers_of_overlap_are_accepted, FLOAT32, DOUBLE);
    tcase_add_loop_test(tests, real_overlaps_are_refused, FLOAT32, DOUBLE + 1);
}
