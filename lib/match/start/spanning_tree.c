#include "match/start/spanning_tree.h"

#include <math.h>

static bool is_site(const otr_spanning_tree *tree, int32_t v)
{
    return v < tree->n_sites;
}

static void unlist(otr_spanning_node *nodes, int32_t v)
{
    otr_spanning_node *own = &nodes[v];
    if (own->is_listed) {
        *(own->previous != OTR_NO_NODE ? &nodes[own->previous].next
                                       : &nodes[own->parent].first_child) = own->next;
        if (own->next != OTR_NO_NODE) {
            nodes[own->next].previous = own->previous;
        }
        own->is_listed = false;
    }
}

static void list(otr_spanning_node *nodes, int32_t v)
{
    otr_spanning_node *own = &nodes[v];
    if (!own->is_listed && own->parent != OTR_NO_NODE) {
        own->next = nodes[own->parent].first_child;
        own->previous = OTR_NO_NODE;
        if (own->next != OTR_NO_NODE) {
            nodes[own->next].previous = v;
        }
        nodes[own->parent].first_child = v;
        own->is_listed = true;
    }
}

void otr_spanning_tree_clear(otr_spanning_tree *tree, int32_t n_nodes)
{
    for (int32_t v = 0; v < n_nodes; v++) {
        tree->nodes[v] = (otr_spanning_node){
            .parent = OTR_NO_NODE, .first_child = OTR_NO_NODE, .next = OTR_NO_NODE};
    }
    tree->weights[0] = 0;
    tree->n_pivots = 0;
}

void otr_spanning_tree_hang(otr_spanning_tree *tree, int32_t node, int32_t parent, double flow,
                            double cost)
{
    unlist(tree->nodes, node);
    tree->nodes[node].parent = parent;
    tree->nodes[node].flow = flow;
    tree->nodes[node].cost = cost;
    list(tree->nodes, node);
}

/* Visits the subtree in preorder. */
void otr_spanning_tree_update_weights(otr_spanning_tree *tree, int32_t top)
{
    otr_spanning_node *nodes = tree->nodes;
    for (int32_t v = top;;) {
        if (is_site(tree, v) && v != 0) {
            const otr_spanning_node *atom = &nodes[nodes[v].parent];
            tree->weights[v] = tree->weights[atom->parent] + (nodes[v].cost - atom->cost);
        }
        if (nodes[v].first_child != OTR_NO_NODE) {
            v = nodes[v].first_child;
            continue;
        }
        if (!is_site(tree, v)) {
            unlist(nodes, v); /* which leaves its `next` as it is */
        }
        while (v != top && nodes[v].next == OTR_NO_NODE) {
            v = nodes[v].parent;
        }
        if (v == top) {
            return;
        }
        v = nodes[v].next;
    }
}

/* Climbs from both nodes in turn. */
static int32_t common_ancestor(otr_spanning_tree *tree, int32_t a, int32_t b)
{
    for (tree->n_pivots++;;) {
        if (a != OTR_NO_NODE) {
            if (tree->nodes[a].visit == tree->n_pivots) {
                return a;
            }
            tree->nodes[a].visit = tree->n_pivots;
            a = tree->nodes[a].parent;
        }
        int32_t other = b;
        b = a;
        a = other;
    }
}

/* Moves flow round the cycle, and returns the node whose arc's flow reaches 0. Of several that is
 * the last from the apex, which is Cunningham's rule against cycling. */
static int32_t augment(otr_spanning_tree *tree, const int32_t ends[2], double *amount)
{
    otr_spanning_node *nodes = tree->nodes;
    int32_t apex = common_ancestor(tree, ends[0], ends[1]), leaving = OTR_NO_NODE;
    double least = INFINITY;
    for (int side = 0; side < 2; side++) {
        for (int32_t v = ends[side]; v != apex; v = nodes[v].parent) {
            if (is_site(tree, v) == side &&
                (side ? nodes[v].flow <= least : nodes[v].flow < least)) {
                least = nodes[v].flow;
                leaving = v;
            }
        }
    }
    for (int side = 0; side < 2; side++) {
        for (int32_t v = ends[side]; v != apex; v = nodes[v].parent) {
            nodes[v].flow += is_site(tree, v) == side ? -least : least;
        }
    }
    *amount = least;
    return leaving;
}

/* The path from the entering arc to the leaving one is turned upside down. */
void otr_spanning_tree_pivot(otr_spanning_tree *tree, int32_t atom, int32_t site, double cost)
{
    const int32_t ends[] = {atom, site};
    otr_spanning_node arc = {.cost = cost};
    int32_t leaving = augment(tree, ends, &arc.flow);
    int32_t top = ends[is_site(tree, leaving)], parent = ends[!is_site(tree, leaving)];
    list(tree->nodes, parent);
    for (int32_t v = top; parent != leaving; v = arc.parent) {
        otr_spanning_node before = tree->nodes[v];
        otr_spanning_tree_hang(tree, v, parent, arc.flow, arc.cost);
        parent = v;
        arc = before;
    }
    otr_spanning_tree_update_weights(tree, top);
}
