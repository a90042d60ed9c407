#include "elements.h"

#include "oracle/exact.h"

#include <math.h>
#include <stdlib.h>

static oracle3_prior *new_prior(int32_t capacity)
{
    oracle3_prior *prior = exact_resize(NULL, 1, sizeof *prior);
    *prior =
        (oracle3_prior){.elements = exact_resize(NULL, (size_t)capacity, sizeof(exact_solid)),
                        .box = {INFINITY, INFINITY, INFINITY, -INFINITY, -INFINITY, -INFINITY}};
    return prior;
}

static void widen(double box[6], int32_t n, const double *points)
{
    for (int32_t k = 0; k < 3 * n; k++) {
        box[k % 3] = fmin(box[k % 3], points[k]);
        box[3 + k % 3] = fmax(box[3 + k % 3], points[k]);
    }
}

static exact_solid *add_element(oracle3_prior *prior, exact_polytope shape, double density)
{
    exact_solid *element = &prior->elements[prior->n_elements++];
    element->shape = shape;
    for (int k = 0; k < 4; k++) {
        mpq_init(element->density[k]);
    }
    mpq_set_d(element->density[3], density);
    return element;
}

/* Part index[axis] of count[axis] equal parts along each axis. */
static exact_polytope part_of_box(const double box[6], const int32_t index[3],
                                  const int32_t count[3])
{
    mpq_t bounds[6], term;
    mpq_init(term);
    for (int k = 0; k < 6; k++) {
        mpq_init(bounds[k]);
        mpq_set_d(bounds[k], box[3 + k % 3]);
        mpq_set_d(term, box[k % 3]);
        mpq_sub(bounds[k], bounds[k], term);
        mpq_set_si(term, index[k % 3] + k / 3, (unsigned long)count[k % 3]);
        mpq_canonicalize(term);
        mpq_mul(bounds[k], bounds[k], term);
        mpq_set_d(term, box[k % 3]);
        mpq_add(bounds[k], bounds[k], term);
    }
    exact_polytope part = exact_box(bounds);
    mpq_clears(bounds[0], bounds[1], bounds[2], bounds[3], bounds[4], bounds[5], term, NULL);
    return part;
}

exact_polytope exact_box_of_doubles(const double box[6])
{
    bool is_solid = box[0] < box[3] && box[1] < box[4] && box[2] < box[5];
    return is_solid ? part_of_box(box, (int32_t[]){0, 0, 0}, (int32_t[]){1, 1, 1})
                    : (exact_polytope){0};
}

/* Clips by each side of the plane that holds all the points. */
static void clip_if_supporting(exact_polytope *hull, exact_tuple *plane, int32_t n,
                               const exact_tuple *points)
{
    for (int turn = 0; turn < 2; turn++) {
        int32_t k = 0;
        while (k < n && exact_side(plane, &points[k]) <= 0) {
            k++;
        }
        if (k == n) {
            exact_polytope_clip(hull, plane);
        }
        for (k = 0; k < 4; k++) {
            mpz_neg(plane->c[k], plane->c[k]);
        }
    }
}

static exact_polytope hull_of(int32_t n, const double *coordinates)
{
    double box[] = {INFINITY, INFINITY, INFINITY, -INFINITY, -INFINITY, -INFINITY};
    widen(box, n, coordinates);
    exact_polytope hull = exact_box_of_doubles(box);
    exact_tuple plane, *points = exact_resize(NULL, (size_t)n, sizeof *points);
    exact_tuple_init(&plane);
    for (int32_t k = 0; k < n; k++) {
        exact_tuple_from_point(&points[k], &coordinates[3 * k]);
    }
    for (int32_t a = 2; a < n; a++) {
        for (int32_t b = 1; b < a; b++) {
            for (int32_t c = 0; c < b; c++) {
                exact_plane_through(&plane, &points[a], &points[b], &points[c]);
                clip_if_supporting(&hull, &plane, n, points);
            }
        }
    }
    for (int32_t k = 0; k < n; k++) {
        exact_tuple_clear(&points[k]);
    }
    free(points);
    exact_tuple_clear(&plane);
    if (hull.n > n) { /* points on one line have no plane to clip their box */
        exact_polytope_clear(&hull);
    }
    return hull;
}

oracle3_prior *oracle3_polyhedron(int32_t n_points, const double *points, double density)
{
    oracle3_prior *prior = new_prior(1);
    widen(prior->box, n_points, points);
    add_element(prior, hull_of(n_points, points), density);
    return prior;
}

static exact_solid *add_tetrahedron(oracle3_prior *prior, const double *nodes,
                                    const int32_t *corners, double density)
{
    double points[12];
    for (int k = 0; k < 12; k++) {
        points[k] = nodes[3 * corners[k / 3] + k % 3];
    }
    exact_solid *element = add_element(prior, hull_of(4, points), density);
    widen(prior->box, element->shape.n, points);
    return element;
}

/* Adds the affine function that has this value at corner k, and 0 at the other three. */
static void add_hat(exact_solid *element, const exact_tuple corners[4], int k, double value)
{
    exact_tuple base;
    mpq_t factor, term;
    exact_tuple_init(&base);
    mpq_inits(factor, term, NULL);
    exact_plane_through(&base, &corners[(k + 1) % 4], &corners[(k + 2) % 4], &corners[(k + 3) % 4]);
    mpz_set(mpq_numref(factor), corners[k].c[3]);
    exact_tuple_dot(mpq_denref(factor), &base, &corners[k]);
    mpq_canonicalize(factor);
    mpq_set_d(term, value);
    mpq_mul(factor, factor, term);
    for (int c = 0; c < 4; c++) {
        mpq_set_z(term, base.c[c]);
        mpq_mul(term, term, factor);
        mpq_add(element->density[c], element->density[c], term);
    }
    mpq_clears(factor, term, NULL);
    exact_tuple_clear(&base);
}

oracle3_prior *oracle3_mesh(const double *nodes, int32_t n_tetrahedra, const int32_t *tetrahedra,
                            const double *nodal_density)
{
    oracle3_prior *prior = new_prior(n_tetrahedra);
    for (const int32_t *own = tetrahedra; own < tetrahedra + 4 * n_tetrahedra; own += 4) {
        exact_solid *element = add_tetrahedron(prior, nodes, own, 0);
        exact_tuple corners[4];
        for (int k = 0; k < 4; k++) {
            exact_tuple_from_point(&corners[k], &nodes[3 * own[k]]);
        }
        for (int k = 0; k < element->shape.n; k++) {
            add_hat(element, corners, k, nodal_density[own[k]]);
        }
        for (int k = 0; k < 4; k++) {
            exact_tuple_clear(&corners[k]);
        }
    }
    return prior;
}

oracle3_prior *oracle3_tetrahedra(const double *nodes, int32_t n_tetrahedra,
                                  const int32_t *tetrahedra, const double *tetrahedron_density)
{
    oracle3_prior *prior = new_prior(n_tetrahedra);
    for (int32_t t = 0; t < n_tetrahedra; t++) {
        add_tetrahedron(prior, nodes, &tetrahedra[4 * t], tetrahedron_density[t]);
    }
    return prior;
}

oracle3_prior *oracle3_voxels(int32_t n_x, int32_t n_y, int32_t n_z, const double *voxels,
                              const double *box)
{
    oracle3_prior *prior = new_prior(n_x * n_y * n_z);
    widen(prior->box, 2, box);
    for (int32_t v = 0; v < n_x * n_y * n_z; v++) {
        int32_t index[] = {v % n_x, v / n_x % n_y, v / n_x / n_y};
        if (voxels[v] != 0) {
            add_element(prior, part_of_box(box, index, (int32_t[]){n_x, n_y, n_z}), voxels[v]);
        }
    }
    return prior;
}

void oracle3_prior_destroy(oracle3_prior *prior)
{
    for (int32_t e = 0; e < prior->n_elements; e++) {
        mpq_t *density = prior->elements[e].density;
        mpq_clears(density[0], density[1], density[2], density[3], NULL);
        exact_polytope_clear(&prior->elements[e].shape);
    }
    free(prior->elements);
    free(prior);
}
