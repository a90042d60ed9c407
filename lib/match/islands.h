/* Groups of cells that exchange no mass with the rest, because only gaps in the prior lie between.
 * Newton's method cannot balance them: Theta does not see across a gap. */
#ifndef OTR_MATCH_ISLANDS_H
#define OTR_MATCH_ISLANDS_H

#include "linalg/sparse.h"
#include "match/level.h"

typedef struct otr_island {
    double deficit;   /* its targets less its masses */
    double size;      /* what its cells count for in the sharing of that deficit */
    int32_t stiffest; /* its cell with the largest entry of Theta */
} otr_island;

typedef struct otr_islands {
    int32_t count;
    int32_t *of_site;
    otr_island *island;
    double full_size; /* the target from which a cell counts in full */
} otr_islands;

otreg_status otr_islands_init(otr_islands *islands, const otr_level *level);
/* Also after a failed init. */
void otr_islands_release(otr_islands *islands);

/* Finds the islands of an evaluated level. */
void otr_islands_find(otr_islands *islands, const otr_level *level, otr_csr theta);

/* The part of its island's deficit that a cell has to bear. */
double otr_islands_burden(const otr_islands *islands, const otr_level *level, int32_t site);

/* A change of the weights at which islands that lack mass reach an anchor of another. */
otreg_status otr_islands_bridge(const otr_islands *islands, const otr_level *level, double *change);

#endif
