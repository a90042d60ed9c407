/* A balanced binary tree over the items 0 to n - 1, without pointers: node k holds a range of
 * items, whose halves go to the nodes 2 k and 2 k + 1. Its users keep their data by node index. */
#ifndef OTR_SPATIAL_IMPLICIT_TREE_H
#define OTR_SPATIAL_IMPLICIT_TREE_H

#include <stdint.h>

enum { OTR_MAX_TREE_DEPTH = 32 };

typedef struct otr_tree_node {
    int32_t index;
    int32_t begin, end;
} otr_tree_node;

static inline otr_tree_node otr_tree_root(int32_t n)
{
    return (otr_tree_node){1, 0, n};
}

static inline otr_tree_node otr_tree_child(otr_tree_node node, int which)
{
    int32_t middle = node.begin + (node.end - node.begin) / 2;
    return (otr_tree_node){2 * node.index + which, which ? middle : node.begin,
                           which ? node.end : middle};
}

/* A bound above every index, if nodes of at most `leaf_size` items are leaves. */
static inline int32_t otr_tree_size(int32_t n, int32_t leaf_size)
{
    otr_tree_node last = otr_tree_root(n);
    while (last.end - last.begin > leaf_size) {
        last = otr_tree_child(last, 1);
    }
    return last.index + 1;
}

#endif
