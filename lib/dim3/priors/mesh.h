/* A density that is a polynomial on each of many tetrahedra. */
#ifndef OTR_DIM3_PRIORS_MESH_H
#define OTR_DIM3_PRIORS_MESH_H

#include "dim3/priors/density.h"
#include "dim3/priors/prior.h"
#include "dim3/shapes/simplices.h"

typedef struct otr3_mesh_prior {
    otr3_prior base;
    otr3_simplices simplices;
    int n_terms;
    double *densities; /* of each tetrahedron: `maximum`, `floor` and the terms of otr3_density */
    otr3_moments *moments; /* of each, about its corner 0 */
} otr3_mesh_prior;

/* A creation allocates, sets the domain and the tetrahedra, sorts them into their tree, sets each
 * density, and sums their moments. otr3_prior_finish() ends it. */
otreg_status otr3_mesh_prior_allocate(otreg_prior **prior);
otreg_status otr3_mesh_prior_arrange(otr3_mesh_prior *mesh, int n_terms);
/* From the coefficients in the Bernstein basis, of which a constant has one. None is negative. */
void otr3_mesh_prior_set_density(otr3_mesh_prior *mesh, int32_t simplex,
                                 const double *coefficients);
void otr3_mesh_prior_weigh(otr3_mesh_prior *mesh);

#endif
