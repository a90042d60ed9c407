/* The weight at which an empty cell comes back.
 *
 * Newton's method cannot see that, and a stiff separable term would send the cell far past it, to
 * swallow its neighbours. A site that ties with a cell's owner at the cell's centroid gets about
 * half of it. */
#ifndef OTR_SOLVER_PROXIMAL_ENTRY_H
#define OTR_SOLVER_PROXIMAL_ENTRY_H

#include "solver/objective/iterate.h"

typedef struct otr_entries {
    int dimension;
    double *sites, *centroids;
    int32_t *neighbour;     /* at each site's last search; -1 before the first */
    int32_t last_neighbour; /* of any site */
    const otr_iterate *diagram;
} otr_entries;

typedef struct otr_entry_weight {
    int32_t neighbour; /* the cell at whose centroid the site ties first */
    double weight;
} otr_entry_weight;

/* Reads the centroids of `diagram`, which the transport holds. It starts out zeroed. */
otreg_status otr_entries_load(otr_entries *entries, otreg_transport *transport,
                              const otr_iterate *diagram);
void otr_entries_release(otr_entries *entries);
otr_entry_weight otr_entries_find(otr_entries *entries, int32_t site);

#endif
