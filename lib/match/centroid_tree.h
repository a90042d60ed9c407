/* Where a site can most cheaply gain mass, if only its own weight rises: a bounding volume
 * hierarchy of the present cells' centroids, searched by branch and bound.
 *
 * A hyperplane through a centroid has mass on both sides, so a site that ties with a cell's owner
 * there gains mass, however the density is spread. And a cell survives as long as no other site
 * goes beyond such a tie. */
#ifndef OTR_MATCH_CENTROID_TREE_H
#define OTR_MATCH_CENTROID_TREE_H

#include "match/level.h"

/* The group of a cell whose centroid is left out. */
enum { OTR_NO_GROUP = -1 };

/* A binary tree of boxes over ranges of the level's sites. */
typedef struct otr_centroid_tree {
    const otr_level *level;
    const int32_t *group; /* of each cell */
    const double *margins;
    struct otr_centroid_node *nodes;
} otr_centroid_tree;

/* A site, which passes over the centroids of its own group and of cells that are too small. */
typedef struct otr_tie_query {
    otr_coords site;
    int32_t group;
    double least_mass;
} otr_tie_query;

typedef struct otr_tie {
    int32_t cell;  /* -1 for none */
    double weight; /* at which the query ties there */
} otr_tie;

/* Of an evaluated level, whose weights must stay those of the evaluation in every cell of the tree.
 */
otreg_status otr_centroid_tree_init(otr_centroid_tree *tree, const otr_level *level,
                                    const int32_t *group);
void otr_centroid_tree_release(otr_centroid_tree *tree);

/* The weight at which the site ties in one cell; INFINITY if it passes over that. */
double otr_centroid_tree_tie_at(const otr_centroid_tree *tree, const otr_tie_query *query,
                                int32_t cell);
/* The tie at the least weight, if that is below `limit`. */
otr_tie otr_centroid_tree_first_tie(const otr_centroid_tree *tree, otr_tie_query query,
                                    double limit);

/* Gives each cell a margin. The tree goes on reading them, and they may only shrink. */
void otr_centroid_tree_set_margins(otr_centroid_tree *tree, const double *margins);

/* Lowers `*limit` to the first tie, and lists at least those within their cell's margin of that.
 * Returns their number. */
int32_t otr_centroid_tree_list_ties(const otr_centroid_tree *tree, otr_tie_query query,
                                    double *limit, otr_tie *ties);

#endif
