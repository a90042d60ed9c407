/* The paper's degenerate diagrams, whose values are known in rationals. */
#include "boxes.h"

#include <stdbool.h>

typedef struct known_diagram {
    int32_t n;
    bool differentiable;
    double box[4], sites[10], xi[5], masses[5], cost;
    double theta[5][5]; /* above the diagonal */
} known_diagram;

static const known_diagram known[] = {
    {4,
     false,
     {-1, -1, 1, 1},
     {1, 1, -1, 1, 0, -1, 0, 0},
     {0},
     {1.25, 1.25, 1.5, 0},
     17.0 / 6,
     {{0, 0.5, 0.5}, {0, 0, 0.5}}},
    {4,
     false,
     {-1, -1, 1, 1},
     {1, 0, -1, 0, 0, 1, 0, -1},
     {0},
     {1, 1, 1, 1},
     4.0 / 3,
     {{0, 0, 1, 1}, {0, 0, 1, 1}}},
    {3, false, {-1, -1, 1, 1}, {1, 0, -1, 0, 0, 0}, {0}, {2, 2, 0}, 8.0 / 3, {{0, 1}}},
    {3,
     true,
     {-1, -1, 1, 1},
     {1, 0, -1, 0, 0, 0},
     {0, 0, -0.25},
     {1.5, 1.5, 1},
     23.0 / 12,
     {{0, 0, 2}, {0, 0, 2}}},
    {5,
     false,
     {-1, -2, 3, 2},
     {0, 0, 2, 1, 1, 2, -1, -2, -3, -1},
     {0, 1},
     {0, 47.0 / 9, 5.5, 65.0 / 18, 5.0 / 3},
     1297.0 / 27,
     {{0}, {0, 0, 7.0 / 3, 5.0 / 9}, {0, 0, 0, 1.0 / 6, 1.0 / 3}, {0, 0, 0, 0, 1}}},
};

static otreg_transport *create(const known_diagram *diagram)
{
    otreg_transport *transport = box_transport(diagram->box, diagram->n, diagram->sites);
    ASSERT_OK(otreg_transport_set_xi(transport, diagram->xi));
    return transport;
}

START_TEST(masses_and_cost)
{
    const known_diagram *diagram = &known[_i];
    otreg_transport *transport = create(diagram);
    double masses[5], cost;
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    for (int32_t i = 0; i < diagram->n; i++) {
        ASSERT_NEAR(masses[i], diagram->masses[i], 1e-15 * diagram->masses[i]);
    }
    ASSERT_NEAR(cost, diagram->cost, 1e-15 * diagram->cost);
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(theta_holds_the_couplings_and_no_other_entries)
{
    const known_diagram *diagram = &known[_i];
    otreg_transport *transport = create(diagram);
    const int32_t *row_start, *columns;
    const double *values;
    ASSERT_OK(otreg_transport_get_theta(transport, &row_start, &columns, &values));
    int32_t k = 0;
    for (int32_t i = 0; i < diagram->n; i++) {
        double row[5] = {0}, sum = 0;
        for (int32_t j = 0; j < diagram->n; j++) {
            row[j] = diagram->theta[i][j] + diagram->theta[j][i];
            sum += row[j];
        }
        row[i] = -sum;
        ck_assert_int_eq(row_start[i], k);
        for (int32_t j = 0; j < diagram->n; j++) {
            if (j == i || row[j] != 0) {
                ck_assert_int_eq(columns[k], j);
                ASSERT_NEAR(values[k++], row[j], 2e-15 * sum);
            }
        }
    }
    ck_assert_int_eq(row_start[diagram->n], k);
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(differentiability)
{
    otreg_transport *transport = create(&known[_i]);
    int32_t holds, n_triples;
    const int32_t *triples;
    ASSERT_OK(otreg_transport_check_differentiability(transport, &holds, NULL));
    ck_assert_int_eq(holds, known[_i].differentiable);
    if (!holds) {
        ASSERT_REFUSED(otreg_transport_get_configuration(transport, &n_triples, &triples), "(DC)");
    }
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(a_cell_that_is_a_point_is_where_it_fails)
{
    otreg_transport *transport = create(&known[0]);
    int32_t holds;
    double point[2] = {NAN, NAN};
    ASSERT_OK(otreg_transport_check_differentiability(transport, &holds, point));
    ASSERT_NEAR(point[0], 0, 1e-15);
    ASSERT_NEAR(point[1], 0, 1e-15);
    otreg_transport_destroy(transport);
}
END_TEST

/* The sides are -1 below, -2 right, -3 above and -4 left. */
START_TEST(configuration_of_three_strips)
{
    static const int32_t expected[] = {-4, -3, 1, -4, -1, 1, -3, -2, 0, -3, 0, 2,
                                       -3, 1,  2, -2, -1, 0, -1, 0,  2, -1, 1, 2};
    otreg_transport *transport = create(&known[3]);
    int32_t n_triples;
    const int32_t *triples;
    ASSERT_OK(otreg_transport_get_configuration(transport, &n_triples, &triples));
    ck_assert_int_eq(n_triples, 8);
    ck_assert_mem_eq(triples, expected, sizeof expected);
    otreg_transport_destroy(transport);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, masses_and_cost, 0, COUNT(known));
    tcase_add_loop_test(tests, theta_holds_the_couplings_and_no_other_entries, 0, COUNT(known));
    tcase_add_loop_test(tests, differentiability, 0, COUNT(known));
    tcase_add_test(tests, a_cell_that_is_a_point_is_where_it_fails);
    tcase_add_test(tests, configuration_of_three_strips);
}
