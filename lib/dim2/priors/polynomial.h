/* Linear and cubic densities on a triangle, and their exact integrals over triangles within it. */
#ifndef OTR_DIM2_PRIORS_POLYNOMIAL_H
#define OTR_DIM2_PRIORS_POLYNOMIAL_H

#include "dim2/priors/moments.h"

/* The coefficients are those of the Bernstein basis, and none is negative. For a linear density
 * they are its values at the corners. */
enum { OTR_LINEAR_TERMS = 3, OTR_CUBIC_TERMS = 10 };

/* Below this fraction of a patch's greatest density, rounded corners cost a value too many digits.
 */
#define OTR_LOW_DENSITY 0x1p-12

/* A point of the triangle. */
typedef struct otr_patch_point {
    otr_point at; /* less the point that moments are about */
    double barycentric[3];
} otr_patch_point;

static inline double otr_linear_at(const double *terms, const double barycentric[3])
{
    return terms[0] * barycentric[0] + terms[1] * barycentric[1] + terms[2] * barycentric[2];
}

static inline double otr_cubic_at(const double *terms, const double barycentric[3])
{
    double u = barycentric[0], v = barycentric[1], w = barycentric[2];
    return u * u * (terms[0] * u + 3 * (terms[3] * v + terms[4] * w)) +
           v * v * (terms[1] * v + 3 * (terms[5] * u + terms[6] * w)) +
           w * w * (terms[2] * w + 3 * (terms[7] * u + terms[8] * v)) + 6 * terms[9] * u * v * w;
}

static inline otr_patch_point otr_mix(const otr_patch_point *a, double of_a,
                                      const otr_patch_point *b, double of_b)
{
    otr_patch_point mixed = {.at = otr_plus(otr_scaled(a->at, of_a), otr_scaled(b->at, of_b))};
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        mixed.barycentric[k] = a->barycentric[k] * of_a + b->barycentric[k] * of_b;
    }
    return mixed;
}

/* In closed form: the integral of three barycentric coordinates is the area over 60, times 1, 2 or
 * 6 as none, two or all of them are the same. */
static inline otr_moments otr_linear_moments(const otr_point corners[3], const double density[3],
                                             double area)
{
    otr_point all = otr_plus(corners[0], otr_plus(corners[1], corners[2]));
    double squares = otr_dot(corners[0], corners[0]);
    otr_moments sums = {density[0], otr_scaled(corners[0], density[0]), density[0] * squares};
    squares += otr_dot(all, all);
#pragma GCC unroll 2
    for (int k = 1; k < 3; k++) {
        double square = otr_dot(corners[k], corners[k]);
        otr_moments_add(&sums, (otr_moments){density[k], otr_scaled(corners[k], density[k]),
                                             density[k] * square});
        squares += square;
    }
    double second = sums.mass * squares + 2 * (otr_dot(sums.first, all) + sums.second);
    return (otr_moments){
        area * (1.0 / 3) * sums.mass,
        otr_scaled(otr_plus(otr_scaled(all, sums.mass), sums.first), area * (1.0 / 12)),
        area * (1.0 / 60) * second};
}

static inline void otr_add_node(otr_moments *sums, const double *terms, otr_patch_point node,
                                double weight)
{
    double mass = weight * otr_cubic_at(terms, node.barycentric);
    otr_moments_add(
        sums, (otr_moments){mass, otr_scaled(node.at, mass), mass * otr_dot(node.at, node.at)});
}

/* By Radon's seven points (Monatsh. Math. 52, 1948), which are exact to degree 5. */
__attribute__((always_inline)) static inline otr_moments
otr_cubic_moments(const double *terms, const otr_patch_point corners[3], double area)
{
    otr_patch_point two = otr_mix(&corners[0], 1, &corners[1], 1);
    otr_patch_point centre = otr_mix(&two, 1.0 / 3, &corners[2], 1.0 / 3);
    otr_moments sums = {0};
    otr_add_node(&sums, terms, centre, area * (9.0 / 40));
#pragma GCC unroll 2
    for (int sign = -1; sign <= 1; sign += 2) {
        double of_centre = (6 + sign * sqrt(15)) / 7, weight = (155 + sign * sqrt(15)) / 1200;
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            otr_add_node(&sums, terms, otr_mix(&centre, of_centre, &corners[k], 1 - of_centre),
                         area * weight);
        }
    }
    return sums;
}

static inline otr_moments otr_triangle_moments(int n_terms, const double *terms,
                                               const otr_patch_point corners[3], double area)
{
    if (n_terms == OTR_CUBIC_TERMS) {
        return otr_cubic_moments(terms, corners, area);
    }
    double density[3] = {otr_linear_at(terms, corners[0].barycentric),
                         otr_linear_at(terms, corners[1].barycentric),
                         otr_linear_at(terms, corners[2].barycentric)};
    return otr_linear_moments((otr_point[]){corners[0].at, corners[1].at, corners[2].at}, density,
                              area);
}

/* Gauss's two points are exact for a cubic. */
static inline double otr_mean_between(int n_terms, const double *terms, const otr_patch_point *a,
                                      const otr_patch_point *b)
{
    if (n_terms == OTR_LINEAR_TERMS) {
        return (otr_linear_at(terms, a->barycentric) + otr_linear_at(terms, b->barycentric)) / 2;
    }
    double near = 0.5 + sqrt(3) / 6;
    otr_patch_point first = otr_mix(a, near, b, 1 - near), second = otr_mix(a, 1 - near, b, near);
    return (otr_cubic_at(terms, first.barycentric) + otr_cubic_at(terms, second.barycentric)) / 2;
}

/* The terms bound the density. */
static inline void otr_density_range(int n_terms, const double *terms, double *least, double *most)
{
    *least = *most = terms[0];
    for (int k = 1; k < n_terms; k++) {
        *least = otr_min(*least, terms[k]);
        *most = otr_max(*most, terms[k]);
    }
}

#endif
