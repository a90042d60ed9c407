/* Masses, cost, centroids and Theta: every element is clipped by every cell. */
#include "exact.h"

#include <math.h>
#include <stdlib.h>

/* The sums of one cell. */
typedef struct cell_sums {
    const exact_point *site;
    mpq_t mass, cost;
    exact_point moment;
    mpq_t *coupling; /* by neighbour: the integral along the edge, over the sites' distance */
} cell_sums;

static mpq_t *new_rationals(size_t n)
{
    mpq_t *values = exact_resize(NULL, n, sizeof *values);
    for (size_t k = 0; k < n; k++) {
        mpq_init(values[k]);
    }
    return values;
}

static void destroy_rationals(mpq_t *values, size_t n)
{
    for (size_t k = 0; k < n; k++) {
        mpq_clear(values[k]);
    }
    free(values);
}

static void add_product(mpq_t sum, const mpq_t a, const mpq_t b)
{
    mpq_t product;
    mpq_init(product);
    mpq_mul(product, a, b);
    mpq_add(sum, sum, product);
    mpq_clear(product);
}

/* Adds the centre of those corners whose bits are set in `subset`. The weights 1/20 for a corner,
 * 2/15 for a side's middle and 9/20 for the centroid are exact for cubics. */
static void add_node(cell_sums *sums, const exact_affine *density, const exact_point *corners[3],
                     int subset, const mpq_t twice_area)
{
    static const unsigned long weights[4][2] = {{0, 1}, {1, 40}, {1, 15}, {9, 40}};
    unsigned long count = (subset & 1) + (subset >> 1 & 1) + (subset >> 2);
    exact_point node;
    mpq_t factor, mass;
    exact_point_init(&node);
    mpq_inits(factor, mass, NULL);
    mpq_set_ui(factor, 1, count);
    for (int k = 0; k < 3; k++) {
        if (subset >> k & 1) {
            add_product(node.x, factor, corners[k]->x);
            add_product(node.y, factor, corners[k]->y);
        }
    }
    exact_evaluate(mass, density, &node);
    mpq_set_ui(factor, weights[count][0], weights[count][1]);
    mpq_mul(mass, mass, factor);
    mpq_mul(mass, mass, twice_area);
    mpq_add(sums->mass, sums->mass, mass);
    add_product(sums->moment.x, mass, node.x);
    add_product(sums->moment.y, mass, node.y);
    exact_difference(&node, &node, sums->site);
    exact_dot(factor, &node, &node);
    add_product(sums->cost, mass, factor);
    mpq_clears(factor, mass, NULL);
    exact_point_clear(&node);
}

/* False if the piece has no area. */
static bool add_area(cell_sums *sums, const exact_affine *density, const exact_polygon *piece)
{
    bool has_area = false;
    mpq_t twice_area;
    mpq_init(twice_area);
    for (int32_t k = 2; k < piece->n; k++) {
        const exact_point *corners[] = {piece->corners, &piece->corners[k - 1], &piece->corners[k]};
        exact_cross(twice_area, corners[0], corners[1], corners[2]);
        mpq_abs(twice_area, twice_area);
        for (int subset = 1; mpq_sgn(twice_area) && subset < 8; subset++) {
            add_node(sums, density, corners, subset, twice_area);
            has_area = true;
        }
    }
    mpq_clear(twice_area);
    return has_area;
}

/* Of the rivals whose bisector holds a and b, the furthest owns the other side. -1 if none does. */
static int32_t owner_across(const exact_affine *bisectors, int32_t n_rivals, const int32_t *rivals,
                            const exact_point *a, const exact_point *b)
{
    int32_t owner = -1;
    mpq_t distance, furthest;
    mpq_inits(distance, furthest, NULL);
    for (int32_t r = 0; r < n_rivals; r++) {
        const exact_affine *bisector = &bisectors[rivals[r]];
        if (exact_sign_at(bisector, a) == 0 && exact_sign_at(bisector, b) == 0) {
            exact_dot(distance, &bisector->slope, &bisector->slope);
            if (mpq_cmp(distance, furthest) > 0) {
                mpq_swap(distance, furthest);
                owner = rivals[r];
            }
        }
    }
    mpq_clears(distance, furthest, NULL);
    return owner;
}

/* The edge is normal to d = other - site, so its length over |d| is |d x (b - a)| / |d|^2. */
static void add_edge(mpq_t coupling, const exact_affine *density, const exact_point *site,
                     const exact_point *other, const exact_point *a, const exact_point *b)
{
    exact_point d;
    mpq_t ratio, mean, term;
    exact_point_init(&d);
    mpq_inits(ratio, mean, term, NULL);
    exact_cross(ratio, site, other, b);
    exact_cross(term, site, other, a);
    mpq_sub(ratio, ratio, term);
    mpq_abs(ratio, ratio);
    exact_difference(&d, other, site);
    exact_dot(term, &d, &d);
    mpq_div(ratio, ratio, term);
    exact_evaluate(mean, density, a);
    exact_evaluate(term, density, b);
    mpq_add(mean, mean, term);
    mpq_div_2exp(mean, mean, 1);
    add_product(coupling, ratio, mean);
    mpq_clears(ratio, mean, term, NULL);
    exact_point_clear(&d);
}

/* Lists the sites whose bisectors touch the cell within the prior's box; the rest cannot matter. */
static int32_t find_rivals(const double *box, const exact_affine *bisectors, int32_t n, int32_t i,
                           int32_t *rivals)
{
    double corners[] = {box[0], box[1], box[2], box[1], box[2], box[3], box[0], box[3]};
    exact_polygon cell = exact_polygon_from(4, corners);
    for (int32_t j = 0; j < n; j++) {
        exact_clip(&cell, &bisectors[j]);
    }
    int32_t n_rivals = 0;
    for (int32_t j = 0; j < n; j++) {
        bool matters = cell.n == 0;
        for (int32_t k = 0; k < cell.n && !matters; k++) {
            matters = exact_sign_at(&bisectors[j], &cell.corners[k]) == 0;
        }
        if (matters && j != i) {
            rivals[n_rivals++] = j;
        }
    }
    exact_polygon_clear(&cell);
    return n_rivals;
}

static void sum_cell(cell_sums *sums, const oracle_prior *prior, oracle_sites sites,
                     const exact_point *at, int32_t i)
{
    exact_affine *bisectors = exact_bisectors(sites, i);
    int32_t *rivals = exact_resize(NULL, (size_t)sites.n, sizeof *rivals);
    int32_t n_rivals = find_rivals(prior->box, bisectors, sites.n, i, rivals);
    for (int32_t e = 0; e < prior->n_elements; e++) {
        const exact_affine *density = &prior->elements[e].density;
        exact_polygon piece = exact_polygon_copy(&prior->elements[e].shape);
        for (int32_t r = 0; r < n_rivals; r++) {
            exact_clip(&piece, &bisectors[rivals[r]]);
        }
        int32_t n_edges = add_area(sums, density, &piece) ? piece.n : 0;
        for (int32_t k = 0; k < n_edges; k++) {
            const exact_point *a = &piece.corners[k];
            const exact_point *b = &piece.corners[(k + 1) % piece.n];
            int32_t j = owner_across(bisectors, n_rivals, rivals, a, b);
            if (j >= 0) {
                add_edge(sums->coupling[j], density, &at[i], &at[j], a, b);
            }
        }
        exact_polygon_clear(&piece);
    }
    free(rivals);
    exact_bisectors_destroy(bisectors, sites.n);
}

static void round_cell(oracle_integrals *result, cell_sums *sums, int32_t i)
{
    const exact_point *centroid = sums->site;
    if (mpq_sgn(sums->mass) != 0) {
        mpq_div(sums->moment.x, sums->moment.x, sums->mass);
        mpq_div(sums->moment.y, sums->moment.y, sums->mass);
        centroid = &sums->moment;
    }
    result->masses[i] = mpq_get_d(sums->mass);
    result->centroids[2 * i] = mpq_get_d(centroid->x);
    result->centroids[2 * i + 1] = mpq_get_d(centroid->y);
}

static void round_theta(double *theta, const cell_sums *sums, int32_t n)
{
    mpq_t entry, diagonal;
    mpq_inits(entry, diagonal, NULL);
    for (int32_t i = 0; i < n; i++) {
        mpq_set_ui(diagonal, 0, 1);
        for (int32_t j = 0; j < n; j++) {
            mpq_set_ui(entry, 0, 1);
            if (mpq_sgn(sums[i].mass) != 0 && mpq_sgn(sums[j].mass) != 0) {
                mpq_add(entry, sums[i].coupling[j], sums[j].coupling[i]);
                mpq_div_2exp(entry, entry, 1);
            }
            mpq_sub(diagonal, diagonal, entry);
            theta[i * n + j] = mpq_get_d(entry);
        }
        theta[i * n + i] = mpq_get_d(diagonal);
    }
    mpq_clears(entry, diagonal, NULL);
}

oracle_integrals oracle_integrate(const oracle_prior *prior, oracle_sites sites)
{
    size_t n = (size_t)sites.n;
    oracle_integrals result = {
        .diameter = hypot(prior->box[2] - prior->box[0], prior->box[3] - prior->box[1]),
        .masses = exact_resize(NULL, n, sizeof(double)),
        .centroids = exact_resize(NULL, 2 * n, sizeof(double)),
        .theta = exact_resize(NULL, n * n, sizeof(double))};
    exact_polygon at = exact_polygon_from(sites.n, sites.at);
    cell_sums *sums = exact_resize(NULL, n, sizeof *sums);
    mpq_t mass, cost;
    mpq_inits(mass, cost, NULL);
    for (int32_t i = 0; i < sites.n; i++) {
        sums[i] = (cell_sums){.site = &at.corners[i], .coupling = new_rationals(n)};
        mpq_inits(sums[i].mass, sums[i].cost, sums[i].moment.x, sums[i].moment.y, NULL);
        sum_cell(&sums[i], prior, sites, at.corners, i);
        round_cell(&result, &sums[i], i);
        mpq_add(mass, mass, sums[i].mass);
        mpq_add(cost, cost, sums[i].cost);
    }
    result.mass = mpq_get_d(mass);
    result.cost = mpq_get_d(cost);
    round_theta(result.theta, sums, sites.n);

    for (int32_t i = 0; i < sites.n; i++) {
        mpq_clears(sums[i].mass, sums[i].cost, sums[i].moment.x, sums[i].moment.y, NULL);
        destroy_rationals(sums[i].coupling, n);
    }
    mpq_clears(mass, cost, NULL);
    free(sums);
    exact_polygon_clear(&at);
    return result;
}

void oracle_integrals_release(oracle_integrals *integrals)
{
    free(integrals->masses);
    free(integrals->centroids);
    free(integrals->theta);
}
