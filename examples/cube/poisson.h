/* Poisson's equation on (-1, 1)^3, with 0 on the boundary. The elements are linear, on m^3 cubes of
 * six tetrahedra round their diagonals, so the matrices are stencils and are never stored.
 *
 * A vector has a value for each of the (m + 1)^3 nodes, with x running fastest. Results are 0 on
 * the boundary. */
#ifndef EXAMPLES_CUBE_POISSON_H
#define EXAMPLES_CUBE_POISSON_H

typedef struct poisson poisson;

/* Multigrid halves m as often as it can, so it is the fastest for a power of two. */
poisson *poisson_create(int m);
void poisson_destroy(poisson *pde);

/* Solves K y = load, by conjugate gradients with a V-cycle. It ignores the load on the boundary. */
void poisson_solve(poisson *pde, const double *load, double *y);

/* result = M y, for a y that is 0 on the boundary. */
void poisson_apply_mass(const poisson *pde, const double *y, double *result);

#endif
