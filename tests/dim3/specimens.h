/* Small priors on and within the cube [-1, 1]^3, each with its twin for the oracle. */
#ifndef TESTS_DIM3_SPECIMENS_H
#define TESTS_DIM3_SPECIMENS_H

#include "oracle3/oracle.h"

#include <otreg/otreg.h>

/* Each cube of a grid is cut into six tetrahedra, of both orientations. */
typedef struct grid_mesh {
    int32_t n_nodes, n_tetrahedra;
    double *nodes;
    int32_t *tetrahedra;
} grid_mesh;

grid_mesh grid_mesh_create(int32_t m);
void grid_mesh_release(grid_mesh *mesh);

typedef enum specimen_kind {
    VOXELS_BINARY, /* whose borders hold bisectors */
    VOXELS_THIRDS, /* whose borders are no doubles */
    VOXELS_MASK,   /* zeros and ones */
    MESH_LINEAR,
    MESH_VANISHING, /* linear, and 0 on whole faces */
    MESH_CAVITY,    /* constant on each tetrahedron, as are the next two */
    MESH_PIECES,    /* cubes that share an edge or a corner, among unused nodes */
    MESH_HANGING,
    MESH_JITTERED,
    MESH_SLIVERS,
    N_SPECIMENS
} specimen_kind;

typedef struct specimen {
    otreg_prior *prior;
    oracle3_prior *exact;
} specimen;

/* `shift` is added to each coordinate. */
specimen specimen_create(specimen_kind kind, double shift, uint64_t *state);
void specimen_release(specimen *made);

#endif
