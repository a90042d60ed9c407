/* Laguerre cells in space by brute force in exact rationals. It shares no code with the library.
 *
 * Every double is taken as the rational number that it is. The overlaps of cells and elements are
 * cut into simplices, whose sizes and whose densities at the corners are exact. Only these are
 * rounded, for sums without cancellation, so each result has 15 digits of its own. Input must be
 * valid. */
#ifndef TESTS_DIM3_ORACLE3_ORACLE_H
#define TESTS_DIM3_ORACLE3_ORACLE_H

#include "oracle/oracle.h"

typedef struct oracle3_prior oracle3_prior;

/* The arguments are those of the library's priors. The hull of n points takes n^4 steps. */
oracle3_prior *oracle3_polyhedron(int32_t n_points, const double *points, double density);
oracle3_prior *oracle3_mesh(const double *nodes, int32_t n_tetrahedra, const int32_t *tetrahedra,
                            const double *nodal_density);
oracle3_prior *oracle3_tetrahedra(const double *nodes, int32_t n_tetrahedra,
                                  const int32_t *tetrahedra, const double *tetrahedron_density);
oracle3_prior *oracle3_voxels(int32_t n_x, int32_t n_y, int32_t n_z, const double *voxels,
                              const double *box);
void oracle3_prior_destroy(oracle3_prior *prior);

/* As oracle_integrate(), with three coordinates a point. Give it to oracle_integrals_release(). */
oracle_integrals oracle3_integrate(const oracle3_prior *prior, oracle_sites sites);

#endif
