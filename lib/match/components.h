/* Connected components of Theta: groups of cells that exchange no mass with the rest, because only
 * gaps in the prior lie between. Newton's method cannot balance them: Theta does not see across a
 * gap. */
#ifndef OTR_MATCH_COMPONENTS_H
#define OTR_MATCH_COMPONENTS_H

#include "linalg/sparse.h"
#include "match/level.h"

typedef struct otr_component {
    double deficit; /* its targets less its masses */
    double size;    /* what its cells count for in the sharing of that deficit */
    int32_t pinned; /* its cell with the largest entry of Theta; -1 if another rank has that */
    bool has_mass;
} otr_component;

typedef struct otr_components {
    int32_t count;
    int32_t *of_site;
    otr_component *component; /* the same on all ranks */
    size_t capacity;
    double full_size; /* the target from which a cell counts in full */
} otr_components;

otreg_status otr_components_init(otr_components *components, const otr_level *level);
/* Also after a failed init. */
void otr_components_release(otr_components *components);

/* Finds the components of an evaluated level. */
otreg_status otr_components_find(otr_components *components, const otr_level *level,
                                 const otr_laplacian *laplacian);

/* Counts those of an evaluated level whose mass is off by a good part of a cell. */
otreg_status otr_count_unbalanced_components(const otr_level *level, int32_t *count);

/* The part of its component's deficit that a cell takes. */
double otr_components_share(const otr_components *components, const otr_level *level, int32_t site);

/* A change of the weights at which components that lack mass reach a centroid of another. */
otreg_status otr_components_plan_shift(const otr_components *components, const otr_level *level,
                                       double *change);

#endif
