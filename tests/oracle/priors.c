/* Each kind of prior as a list of elements. */
#include "exact.h"

#include <math.h>
#include <stdlib.h>

static oracle_prior *new_prior(int32_t capacity)
{
    oracle_prior *prior = exact_resize(NULL, 1, sizeof *prior);
    *prior = (oracle_prior){.elements = exact_resize(NULL, (size_t)capacity, sizeof(exact_element)),
                            .box = {INFINITY, INFINITY, -INFINITY, -INFINITY}};
    return prior;
}

static void widen_box(oracle_prior *prior, const double *point)
{
    for (int axis = 0; axis < 2; axis++) {
        prior->box[axis] = fmin(prior->box[axis], point[axis]);
        prior->box[2 + axis] = fmax(prior->box[2 + axis], point[axis]);
    }
}

static exact_element *add_element(oracle_prior *prior, exact_polygon shape, double density)
{
    exact_element *element = &prior->elements[prior->n_elements++];
    element->shape = shape;
    exact_affine_init(&element->density);
    mpq_set_d(element->density.constant, density);
    return element;
}

static exact_element *add_triangle(oracle_prior *prior, const double *nodes, const int32_t *corners,
                                   double density)
{
    double points[6];
    for (int k = 0; k < 3; k++) {
        points[2 * k] = nodes[2 * corners[k]];
        points[2 * k + 1] = nodes[2 * corners[k] + 1];
        widen_box(prior, &points[2 * k]);
    }
    return add_element(prior, exact_polygon_from(3, points), density);
}

/* A fan from vertex 0, each triangle with the sign of its orientation, adds up to the polygon's
 * winding number. */
oracle_prior *oracle_polygon(int32_t n_vertices, const double *vertices, double density)
{
    oracle_prior *prior = new_prior(n_vertices);
    mpq_t area, total;
    mpq_inits(area, total, NULL);
    for (int32_t k = 2; k < n_vertices; k++) {
        exact_element *element = add_triangle(prior, vertices, (int32_t[]){0, k - 1, k}, 0);
        const exact_point *corners = element->shape.corners;
        exact_cross(area, &corners[0], &corners[1], &corners[2]);
        mpq_set_d(element->density.constant, mpq_sgn(area) * density);
        mpq_add(total, total, area);
    }
    for (int32_t e = 0; mpq_sgn(total) < 0 && e < prior->n_elements; e++) {
        mpq_neg(prior->elements[e].density.constant, prior->elements[e].density.constant);
    }
    mpq_clears(area, total, NULL);
    return prior;
}

/* Adds the affine function that has this value at corner k, and 0 at the other two. */
static void add_hat(exact_element *element, int k, double value)
{
    const exact_point *corners = element->shape.corners;
    exact_affine hat;
    mpq_t height, factor;
    exact_affine_init(&hat);
    mpq_inits(height, factor, NULL);
    exact_left_of(&hat, &corners[(k + 1) % 3], &corners[(k + 2) % 3]);
    exact_evaluate(height, &hat, &corners[k]);
    if (mpq_sgn(height) != 0) {
        mpq_set_d(factor, value);
        mpq_div(factor, factor, height);
    }
    exact_affine *density = &element->density;
    mpq_ptr terms[] = {hat.constant, hat.slope.x, hat.slope.y};
    mpq_ptr sums[] = {density->constant, density->slope.x, density->slope.y};
    for (int c = 0; c < 3; c++) {
        mpq_mul(terms[c], terms[c], factor);
        mpq_add(sums[c], sums[c], terms[c]);
    }
    mpq_clears(height, factor, NULL);
    exact_affine_clear(&hat);
}

oracle_prior *oracle_mesh(const double *nodes, int32_t n_triangles, const int32_t *triangles,
                          const double *nodal_density)
{
    oracle_prior *prior = new_prior(n_triangles);
    for (int32_t t = 0; t < n_triangles; t++) {
        exact_element *element = add_triangle(prior, nodes, &triangles[3 * t], 0);
        for (int k = 0; k < 3; k++) {
            add_hat(element, k, nodal_density[triangles[3 * t + k]]);
        }
    }
    return prior;
}

oracle_prior *oracle_triangles(const double *nodes, int32_t n_triangles, const int32_t *triangles,
                               const double *triangle_density)
{
    oracle_prior *prior = new_prior(n_triangles);
    for (int32_t t = 0; t < n_triangles; t++) {
        add_triangle(prior, nodes, &triangles[3 * t], triangle_density[t]);
    }
    return prior;
}

static void set_grid_line(mpq_t line, double low, double high, int32_t k, int32_t n)
{
    mpq_t term;
    mpq_init(term);
    mpq_set_d(line, high);
    mpq_set_d(term, low);
    mpq_sub(line, line, term);
    mpq_set_si(term, k, (unsigned long)n);
    mpq_canonicalize(term);
    mpq_mul(line, line, term);
    mpq_set_d(term, low);
    mpq_add(line, line, term);
    mpq_clear(term);
}

oracle_prior *oracle_image(int32_t n_columns, int32_t n_rows, const double *pixels,
                           const double *box)
{
    oracle_prior *prior = new_prior(n_columns * n_rows);
    widen_box(prior, &box[0]);
    widen_box(prior, &box[2]);
    for (int32_t p = 0; p < n_columns * n_rows; p++) {
        exact_polygon shape = {0};
        for (int k = 0; k < 4; k++) {
            exact_point *corner = exact_append(&shape);
            set_grid_line(corner->x, box[0], box[2], p % n_columns + (k == 1 || k == 2), n_columns);
            set_grid_line(corner->y, box[1], box[3], p / n_columns + (k >= 2), n_rows);
        }
        add_element(prior, shape, pixels[p]);
    }
    return prior;
}

void oracle_prior_destroy(oracle_prior *prior)
{
    for (int32_t e = 0; e < prior->n_elements; e++) {
        exact_polygon_clear(&prior->elements[e].shape);
        exact_affine_clear(&prior->elements[e].density);
    }
    free(prior->elements);
    free(prior);
}
