/* An OBB tree (Gottschalk, Lin and Manocha, SIGGRAPH 1996) over triangles. Its boxes turn along
 * long elements, and are tested against the region's own borders, so thin slanted shapes on either
 * side cost no more than their overlaps. */
#ifndef OTR_DIM2_SHAPES_BOX_TREE_H
#define OTR_DIM2_SHAPES_BOX_TREE_H

#include "dim2/shapes/element.h"
#include "dim2/shapes/region.h"
#include "spatial/implicit_tree.h"

/* A rectangle in local coordinates. */
typedef struct otr_box {
    otr_point centre;
    otr_point axis; /* a unit vector */
    otr_point half; /* half its sides, along the axis and across */
} otr_box;

typedef struct otr_box_tree {
    otr_elements triangles;
    int32_t n_nodes; /* above every index */
    otr_box *boxes;
} otr_box_tree;

enum { OTR_LEAF_SIZE = 4 };

static inline bool otr_is_leaf(otr_tree_node node)
{
    return node.end - node.begin <= OTR_LEAF_SIZE;
}

/* Reorders the tree's triangles, and boxes them; for a boundary, only side 0 of each. */
otreg_status otr_box_tree_build(otr_box_tree *tree, const otr_frame *frame, bool is_boundary);
/* With its triangles; also if it is zeroed, or was not built. */
void otr_box_tree_release(otr_box_tree *tree);

typedef struct otr_tree_search {
    const otr_box_tree *tree;
    const otr_region *region;
    otr_point centre, half; /* of the region's bounds */
    otr_tree_node node;     /* the last that was found */
    bool is_within;
    int n_pending;
    otr_tree_node pending[OTR_MAX_TREE_DEPTH];
} otr_tree_search;

/* The region may be a segment, with two opposite borders. */
void otr_tree_search_start(otr_tree_search *search, const otr_box_tree *tree,
                           const otr_region *region);

/* The next node that is surely within the region's interior, or the next leaf that may touch the
 * region. False if there is none. */
bool otr_tree_search_next(otr_tree_search *search);

#endif
