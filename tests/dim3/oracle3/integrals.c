/* Masses, cost, centroids and Theta: every element is clipped by every cell. */
#include "oracle/exact.h"
#include "simplices.h"

#include <math.h>
#include <stdlib.h>

/* Adds or subtracts the power of a site, less |x|^2: 2 xi - 2 a.x, where 2 xi = |a|^2 - psi. */
static void add_power(mpq_t sum[4], int sign, oracle_sites sites, int32_t i)
{
    mpq_t term, factor;
    mpq_inits(term, factor, NULL);
    double weight = sites.weights ? sites.weights[i] : 0;
    mpq_set_d(term, sign * (sites.weights_are_xi ? 2 * weight : -weight));
    mpq_add(sum[3], sum[3], term);
    for (int axis = 0; axis < 3; axis++) {
        double coordinate = sites.at[3 * i + axis];
        mpq_set_d(term, -2 * sign * coordinate);
        mpq_add(sum[axis], sum[axis], term);
        mpq_set_d(factor, sites.weights_are_xi ? 0 : coordinate);
        mpq_set_d(term, sign * coordinate);
        mpq_mul(term, term, factor);
        mpq_add(sum[3], sum[3], term);
    }
    mpq_clears(term, factor, NULL);
}

static void init_bisector(exact_tuple *bisector, oracle_sites sites, int32_t i, int32_t j)
{
    mpq_t difference[4];
    mpq_inits(difference[0], difference[1], difference[2], difference[3], NULL);
    add_power(difference, 1, sites, i);
    add_power(difference, -1, sites, j);
    exact_tuple_from(bisector, difference);
    mpq_clears(difference[0], difference[1], difference[2], difference[3], NULL);
}

/* Within the prior's box. False if the cell has no volume there. */
static bool find_rivals(oracle3_cell *cell, const double box[6], int32_t n, int32_t i)
{
    exact_polytope shape = exact_box_of_doubles(box);
    for (int32_t j = 0; j < n; j++) {
        exact_polytope_clip(&shape, &cell->bisectors[j]);
    }
    for (int32_t j = 0; j < n; j++) {
        if (j != i && exact_count_side(&shape, &cell->bisectors[j], 0) >= 3) {
            cell->rivals[cell->n_rivals++] = j;
        }
    }
    bool has_volume = shape.n > 0;
    exact_polytope_clear(&shape);
    return has_volume;
}

static void add_overlap(oracle3_cell *cell, const exact_solid *element)
{
    for (int32_t r = 0; r < cell->n_rivals; r++) {
        if (exact_count_side(&element->shape, &cell->bisectors[cell->rivals[r]], -1) == 0) {
            return;
        }
    }
    exact_polytope piece = exact_polytope_copy(&element->shape);
    for (int32_t r = 0; r < cell->n_rivals; r++) {
        exact_polytope_clip(&piece, &cell->bisectors[cell->rivals[r]]);
    }
    oracle3_add_piece(cell, &piece, element);
    exact_polytope_clear(&piece);
}

static void sum_cell(oracle3_cell *cell, const oracle3_prior *prior, oracle_sites sites, int32_t i)
{
    exact_tuple_from_point(&cell->site, &sites.at[3 * i]);
    exact_tuple_from_point(&cell->origin, prior->box);
    cell->rivals = exact_resize(NULL, (size_t)sites.n, sizeof *cell->rivals);
    cell->bisectors = exact_resize(NULL, (size_t)sites.n, sizeof *cell->bisectors);
    for (int32_t j = 0; j < sites.n; j++) {
        init_bisector(&cell->bisectors[j], sites, i, j);
        cell->coupling[j] = 0;
    }
    bool has_volume = find_rivals(cell, prior->box, sites.n, i);
    for (int32_t e = 0; has_volume && e < prior->n_elements; e++) {
        add_overlap(cell, &prior->elements[e]);
    }
    for (int32_t j = 0; j < sites.n; j++) {
        exact_tuple_clear(&cell->bisectors[j]);
    }
    free(cell->bisectors);
    free(cell->rivals);
    exact_tuple_clear(&cell->origin);
    exact_tuple_clear(&cell->site);
}

static void round_theta(oracle_integrals *result, const long double *coupling, int32_t n)
{
    for (int32_t i = 0; i < n; i++) {
        long double diagonal = 0;
        for (int32_t j = 0; j < n; j++) {
            bool both_have_mass = result->masses[i] > 0 && result->masses[j] > 0;
            long double mean = both_have_mass * (coupling[i * n + j] + coupling[j * n + i]) / 2;
            result->theta[i * n + j] = (double)mean;
            diagonal -= mean;
        }
        result->theta[i * n + i] = (double)diagonal;
    }
}

oracle_integrals oracle3_integrate(const oracle3_prior *prior, oracle_sites sites)
{
    size_t n = (size_t)sites.n;
    const double *box = prior->box;
    oracle_integrals result = {.diameter =
                                   hypot(hypot(box[3] - box[0], box[4] - box[1]), box[5] - box[2]),
                               .masses = exact_resize(NULL, n, sizeof(double)),
                               .centroids = exact_resize(NULL, 3 * n, sizeof(double)),
                               .theta = exact_resize(NULL, n * n, sizeof(double))};
    long double mass = 0, cost = 0, *coupling = exact_resize(NULL, n * n, sizeof *coupling);
    exact_tuple *points = exact_resize(NULL, n, sizeof *points);
    for (size_t i = 0; i < n; i++) {
        exact_tuple_from_point(&points[i], &sites.at[3 * i]);
    }
    for (size_t i = 0; i < n; i++) {
        oracle3_cell cell = {.sites = points, .coupling = &coupling[i * n]};
        sum_cell(&cell, prior, sites, (int32_t)i);
        result.masses[i] = (double)cell.mass;
        for (size_t axis = 0; axis < 3; axis++) {
            result.centroids[3 * i + axis] =
                cell.mass > 0 ? (double)(box[axis] + cell.moment[axis] / cell.mass)
                              : sites.at[3 * i + axis];
        }
        mass += cell.mass;
        cost += cell.cost;
    }
    result.mass = (double)mass;
    result.cost = (double)cost;
    round_theta(&result, coupling, sites.n);
    for (size_t i = 0; i < n; i++) {
        exact_tuple_clear(&points[i]);
    }
    free(points);
    free(coupling);
    return result;
}
