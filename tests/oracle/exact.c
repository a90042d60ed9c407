#include "exact.h"

#include <stdlib.h>

void *exact_resize(void *array, size_t count, size_t size)
{
    void *resized = realloc(array, (count ? count : 1) * size);
    if (!resized) {
        abort();
    }
    return resized;
}

void exact_point_init(exact_point *point)
{
    mpq_inits(point->x, point->y, NULL);
}

void exact_point_clear(exact_point *point)
{
    mpq_clears(point->x, point->y, NULL);
}

void exact_dot(mpq_t result, const exact_point *a, const exact_point *b)
{
    mpq_t term;
    mpq_init(term);
    mpq_mul(term, a->y, b->y);
    mpq_mul(result, a->x, b->x);
    mpq_add(result, result, term);
    mpq_clear(term);
}

void exact_difference(exact_point *result, const exact_point *a, const exact_point *b)
{
    mpq_sub(result->x, a->x, b->x);
    mpq_sub(result->y, a->y, b->y);
}

void exact_cross(mpq_t result, const exact_point *a, const exact_point *b, const exact_point *c)
{
    exact_affine line;
    exact_affine_init(&line);
    exact_left_of(&line, b, a);
    exact_evaluate(result, &line, c);
    exact_affine_clear(&line);
}

void exact_affine_init(exact_affine *function)
{
    mpq_init(function->constant);
    exact_point_init(&function->slope);
}

void exact_affine_clear(exact_affine *function)
{
    mpq_clear(function->constant);
    exact_point_clear(&function->slope);
}

void exact_evaluate(mpq_t result, const exact_affine *function, const exact_point *at)
{
    exact_dot(result, &function->slope, at);
    mpq_add(result, result, function->constant);
}

int exact_sign_at(const exact_affine *function, const exact_point *at)
{
    mpq_t value;
    mpq_init(value);
    exact_evaluate(value, function, at);
    int sign = mpq_sgn(value);
    mpq_clear(value);
    return sign;
}

void exact_left_of(exact_affine *function, const exact_point *a, const exact_point *b)
{
    mpq_sub(function->slope.x, b->y, a->y);
    mpq_sub(function->slope.y, a->x, b->x);
    exact_dot(function->constant, &function->slope, a);
    mpq_neg(function->constant, function->constant);
}

exact_point *exact_append(exact_polygon *polygon)
{
    polygon->corners = exact_resize(polygon->corners, (size_t)polygon->n + 1, sizeof(exact_point));
    exact_point *corner = &polygon->corners[polygon->n++];
    exact_point_init(corner);
    return corner;
}

static void append_copy(exact_polygon *polygon, const exact_point *point)
{
    exact_point *corner = exact_append(polygon);
    mpq_set(corner->x, point->x);
    mpq_set(corner->y, point->y);
}

exact_polygon exact_polygon_from(int32_t n, const double *points)
{
    exact_polygon polygon = {0};
    for (int32_t k = 0; k < n; k++) {
        exact_point *corner = exact_append(&polygon);
        mpq_set_d(corner->x, points[2 * k]);
        mpq_set_d(corner->y, points[2 * k + 1]);
    }
    return polygon;
}

exact_polygon exact_polygon_copy(const exact_polygon *polygon)
{
    exact_polygon copy = {0};
    for (int32_t k = 0; k < polygon->n; k++) {
        append_copy(&copy, &polygon->corners[k]);
    }
    return copy;
}

void exact_polygon_clear(exact_polygon *polygon)
{
    for (int32_t k = 0; k < polygon->n; k++) {
        exact_point_clear(&polygon->corners[k]);
    }
    free(polygon->corners);
    *polygon = (exact_polygon){0};
}

/* Appends the zero, between a and b, of the affine function with these values there. */
static void append_crossing(exact_polygon *polygon, const exact_point *a, const mpq_t at_a,
                            const exact_point *b, const mpq_t at_b)
{
    mpq_t share;
    mpq_init(share);
    mpq_sub(share, at_a, at_b);
    mpq_div(share, at_a, share);
    exact_point *crossing = exact_append(polygon);
    exact_difference(crossing, b, a);
    mpq_mul(crossing->x, crossing->x, share);
    mpq_mul(crossing->y, crossing->y, share);
    mpq_add(crossing->x, crossing->x, a->x);
    mpq_add(crossing->y, crossing->y, a->y);
    mpq_clear(share);
}

void exact_clip(exact_polygon *polygon, const exact_affine *half_plane)
{
    if (polygon->n == 0) {
        return;
    }
    exact_polygon kept = {0};
    mpq_t here, next;
    mpq_inits(here, next, NULL);
    exact_evaluate(next, half_plane, &polygon->corners[0]);
    for (int32_t k = 0; k < polygon->n; k++) {
        const exact_point *a = &polygon->corners[k];
        const exact_point *b = &polygon->corners[(k + 1) % polygon->n];
        mpq_swap(here, next);
        exact_evaluate(next, half_plane, b);
        if (mpq_sgn(here) <= 0) {
            append_copy(&kept, a);
        }
        if (mpq_sgn(here) * mpq_sgn(next) < 0) {
            append_crossing(&kept, a, here, b, next);
        }
    }
    mpq_clears(here, next, NULL);
    exact_polygon_clear(polygon);
    *polygon = kept;
}

/* The power of a site, less |x|^2: 2 xi - 2 a.x, where 2 xi = |a|^2 - psi. */
static void set_power(exact_affine *power, oracle_sites sites, int32_t i)
{
    mpq_t weight;
    mpq_init(weight);
    mpq_set_d(weight, sites.weights ? sites.weights[i] : 0);
    mpq_set_d(power->slope.x, -sites.at[2 * i]);
    mpq_set_d(power->slope.y, -sites.at[2 * i + 1]);
    if (sites.weights_are_xi) {
        mpq_add(power->constant, weight, weight);
    } else {
        exact_dot(power->constant, &power->slope, &power->slope);
        mpq_sub(power->constant, power->constant, weight);
    }
    mpq_mul_2exp(power->slope.x, power->slope.x, 1);
    mpq_mul_2exp(power->slope.y, power->slope.y, 1);
    mpq_clear(weight);
}

exact_affine *exact_bisectors(oracle_sites sites, int32_t i)
{
    exact_affine *bisectors = exact_resize(NULL, (size_t)sites.n, sizeof *bisectors);
    exact_affine own;
    exact_affine_init(&own);
    set_power(&own, sites, i);
    for (int32_t j = 0; j < sites.n; j++) {
        exact_affine *bisector = &bisectors[j];
        exact_affine_init(bisector);
        set_power(bisector, sites, j);
        mpq_sub(bisector->constant, own.constant, bisector->constant);
        exact_difference(&bisector->slope, &own.slope, &bisector->slope);
    }
    exact_affine_clear(&own);
    return bisectors;
}

void exact_bisectors_destroy(exact_affine *bisectors, int32_t n)
{
    for (int32_t j = 0; j < n; j++) {
        exact_affine_clear(&bisectors[j]);
    }
    free(bisectors);
}
