/* The density on one element, and its integrals over tetrahedra and triangles within that. */
#ifndef OTR_DIM3_PRIORS_DENSITY_H
#define OTR_DIM3_PRIORS_DENSITY_H

#include "dim3/cells/cell.h"
#include "dim3/shapes/element.h"

/* A polynomial is a sum over the products of barycentric coordinates l_i, or l_i l_j l_k with
 * i <= j <= k in lexicographic order. No coefficient is negative. */
enum { OTR3_CONSTANT_TERMS = 0, OTR3_LINEAR_TERMS = 4, OTR3_CUBIC_TERMS = 20 };

/* The density is maximum * (floor + polynomial), and the bracket lies between 0 and 1. */
typedef struct otr3_density {
    double maximum, floor;
    int n_terms;
    const double *terms;
} otr3_density;

typedef struct otr3_sample {
    otr3_quad at; /* from vertex 0, and then the square of that */
    otr3_quad barycentric;
    otr3_quad weighted; /* scratch, as is the next */
    double value;
} otr3_sample;

/* A triangle of a face, and the tetrahedron of it and vertex 0, with their masses at the density
 * `maximum`. That of the triangle is taken over the distance of the face's sites. */
typedef struct otr3_cone {
    int32_t corner[3], face;
    double mass, coupling;
} otr3_cone;

typedef struct otr3_cones {
    int32_t n_vertices, n;
    otr3_sample *vertices;
    otr3_cone *items;
} otr3_cones;

/* Returns the moments about vertex 0, and turns each coupling into that of the density. */
otr3_moments otr3_integrate_cones(const otr3_density *density, const otr3_cones *cones, bool wide);

/* Of a whole tetrahedron, about its corner 0. */
otr3_moments otr3_integrate_simplex(const otr3_density *density, const otr3_simplex *simplex);

#endif
