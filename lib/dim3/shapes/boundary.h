/* The boundary of a mesh, and what follows from it. */
#ifndef OTR_DIM3_SHAPES_BOUNDARY_H
#define OTR_DIM3_SHAPES_BOUNDARY_H

#include "dim3/predicates/domain.h"
#include "dim3/shapes/simplices.h"

/* Marks the faces that no tetrahedron on their other side shares, node for node. */
otreg_status otr3_find_boundary(otr3_simplices *simplices);

/* The convex hull of those faces, whose nodes are among n_nodes. */
otreg_status otr3_enclose_boundary(const otr3_simplices *simplices, int32_t n_nodes,
                                   otr3_domain *domain);

/* Once they are arranged: refuses two that overlap by more than the rounding of their nodes. */
otreg_status otr3_check_overlaps(const otr3_simplices *simplices, const otr3_domain *domain);

#endif
