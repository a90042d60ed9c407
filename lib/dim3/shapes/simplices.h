/* The tetrahedra of a prior, in a hierarchy of bounding boxes. */
#ifndef OTR_DIM3_SHAPES_SIMPLICES_H
#define OTR_DIM3_SHAPES_SIMPLICES_H

#include "dim3/shapes/element.h"
#include "spatial/implicit_tree.h"

#include <otreg/status.h>

enum { OTR3_SIMPLICES_PER_LEAF = 8 };

/* Zeroed at first. */
typedef struct otr3_simplices {
    int32_t n;
    otr3_simplex *items;
    otr3_bounds *boxes; /* of the tree's nodes, in local coordinates */
} otr3_simplices;

void otr3_simplices_release(otr3_simplices *simplices);

/* Finds the volume of the next free item, and turns it round if that is negative. It is added
 * unless it has none. */
void otr3_simplices_accept(otr3_simplices *simplices);

/* Sorts them along a Hilbert curve, and builds the tree. */
otreg_status otr3_simplices_arrange(otr3_simplices *simplices, const otr3_frame *frame);

OTR3_INLINE otr3_quad_point otr3_local_corners(const otr3_frame *frame, const otr3_simplex *simplex)
{
    return otr3_quad_minus(simplex->corners, otr3_splat_point(frame->origin));
}

/* A depth-first search. It starts with the root as its one node. */
typedef struct otr3_tree_search {
    int n;
    otr_tree_node pending[OTR_MAX_TREE_DEPTH + 1];
} otr3_tree_search;

/* The next node whose box meets this one; false if there is none. */
static inline bool otr3_next_node(const otr3_simplices *simplices, otr3_tree_search *search,
                                  otr3_bounds box, otr_tree_node *node)
{
    while (search->n > 0) {
        *node = search->pending[--search->n];
        if (otr3_bounds_meet(simplices->boxes[node->index], box)) {
            return true;
        }
    }
    return false;
}

/* Lets the search enter a node's children. False for a leaf. */
static inline bool otr3_descend(otr3_tree_search *search, otr_tree_node node)
{
    if (node.end - node.begin <= OTR3_SIMPLICES_PER_LEAF) {
        return false;
    }
    search->pending[search->n++] = otr_tree_child(node, 1);
    search->pending[search->n++] = otr_tree_child(node, 0);
    return true;
}

#endif
