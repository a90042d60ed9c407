/* The basis of the network simplex method for a transportation problem (Ahuja, Magnanti and Orlin,
 * Network Flows, chapter 11): a spanning tree of sites and atoms, with site 0 as its root. */
#ifndef OTR_MATCH_START_SPANNING_TREE_H
#define OTR_MATCH_START_SPANNING_TREE_H

#include <stdbool.h>
#include <stdint.h>

enum { OTR_NO_NODE = -1 };

/* Most atoms are leaves, which a change of weights need not visit: those may be missing from their
 * parent's list of children. */
typedef struct otr_spanning_node {
    int32_t parent;
    int32_t first_child, next, previous; /* siblings */
    bool is_listed;
    uint32_t visit;    /* the last pivot whose search for the cycle passed here */
    double flow, cost; /* of the arc to its parent; flow runs from the atom to the site */
} otr_spanning_node;

typedef struct otr_spanning_tree {
    int32_t n_sites;
    otr_spanning_node *nodes; /* the sites, then the atoms */
    double *weights; /* of the sites: those that share an atom have the same cost less weight */
    uint32_t n_pivots;
} otr_spanning_tree;

/* A tree is built by clearing it, hanging each node but the root below one that has been hung, and
 * updating the weights from the root. */
void otr_spanning_tree_clear(otr_spanning_tree *tree, int32_t n_nodes);
void otr_spanning_tree_hang(otr_spanning_tree *tree, int32_t node, int32_t parent, double flow,
                            double cost);
void otr_spanning_tree_update_weights(otr_spanning_tree *tree, int32_t top);

/* Sends flow along a new arc, and back through the tree, until an arc's flow is 0 and it leaves. */
void otr_spanning_tree_pivot(otr_spanning_tree *tree, int32_t atom, int32_t site, double cost);

#endif
