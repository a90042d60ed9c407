/* The exact overlaps of a region with a mesh's triangles and its boundary. */
#ifndef OTR_DIM2_PRIORS_MESH_OVERLAPS_H
#define OTR_DIM2_PRIORS_MESH_OVERLAPS_H

#include "dim2/priors/mesh.h"

/* If so, the mesh covers all of the region or none of it. */
bool otr_misses_boundary(const otr_mesh *mesh, const otr_region *region);
/* The same for the box round a part and a point. */
bool otr_box_misses_boundary(const otr_mesh *mesh, const otr_region *part, otr_point point);

/* Each of the following is false if memory ran out. */

/* For a part that misses the boundary: 1 if the mesh covers it, else -1. */
bool otr_find_coverage(const otr_mesh *mesh, otr_workspace *work, const otr_region *part,
                       int *coverage);

/* As otr_patch_sums_add(), for any overlap. */
bool otr_add_overlap(otr_integral *integral, const otr_region *part, const otr_patch *patch,
                     unsigned *sides);

#endif
