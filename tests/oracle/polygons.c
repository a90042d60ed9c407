#include "polygons.h"

#include <gmp.h>

/* Adds a b c to the sum. */
static void add_product(mpq_t sum, double a, double b, double c)
{
    mpq_t term, factor;
    mpq_inits(term, factor, NULL);
    mpq_set_d(term, a);
    mpq_set_d(factor, b);
    mpq_mul(term, term, factor);
    mpq_set_d(factor, c);
    mpq_mul(term, term, factor);
    mpq_add(sum, sum, term);
    mpq_clears(term, factor, NULL);
}

static int turn(const double *a, const double *b, const double *c)
{
    const double *corners[] = {a, b, c, a};
    mpq_t area;
    mpq_init(area);
    for (int k = 0; k < 3; k++) {
        add_product(area, 1, corners[k][0], corners[k + 1][1]);
        add_product(area, -1, corners[k][1], corners[k + 1][0]);
    }
    int sign = mpq_sgn(area);
    mpq_clear(area);
    return sign;
}

bool oracle_is_strictly_convex(int32_t n, const double *vertices)
{
    bool convex = n >= 3;
    for (int32_t k = 0; k < n; k++) {
        for (int32_t step = 2; step < n; step++) {
            convex &= turn(&vertices[2 * k], &vertices[2 * ((k + 1) % n)],
                           &vertices[2 * ((k + step) % n)]) > 0;
        }
    }
    return convex;
}

/* A point outside lies strictly right of some line through two others that has none on its right.
 */
bool oracle_hull_holds(int32_t n, const double *points, const double *point)
{
    for (int32_t pair = 0; pair < n * n; pair++) {
        const double *a = &points[2 * (pair / n)], *b = &points[2 * (pair % n)];
        bool separates = turn(a, b, point) < 0;
        for (int32_t k = 0; k < n && separates; k++) {
            separates = turn(a, b, &points[2 * k]) >= 0;
        }
        if (separates) {
            return false;
        }
    }
    return true;
}

/* Up to |x|^2, the power is |a|^2 - 2 a.x - psi, or 2 xi - 2 a.x. */
static void add_power(mpq_t sum, double sign, oracle_sites sites, int32_t i, const double *point)
{
    for (int axis = 0; axis < 2; axis++) {
        double a = sites.at[2 * i + axis];
        add_product(sum, sites.weights_are_xi ? 0 : sign, a, a);
        add_product(sum, -2 * sign, a, point[axis]);
    }
    add_product(sum, sign, sites.weights_are_xi ? 2 : -1, sites.weights ? sites.weights[i] : 0);
}

int32_t oracle_nearest(oracle_sites sites, const bool *eligible, const double *point)
{
    int32_t best = -1;
    for (int32_t i = 0; i < sites.n; i++) {
        mpq_t gap;
        mpq_init(gap);
        add_power(gap, 1, sites, i, point);
        add_power(gap, -1, sites, best < 0 ? i : best, point);
        best = eligible[i] && (best < 0 || mpq_sgn(gap) < 0) ? i : best;
        mpq_clear(gap);
    }
    return best;
}
