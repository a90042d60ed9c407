/* Proves from the ranks' borders alone that all their own cells are exact.
 *
 * Let an own site i border on a ghost g. If it does so on g's own rank too, the test is that the
 * sites which bound that facet there are held here. If not, as ties may have it, the test is that
 * g's rank holds i, that g has a cell there, and that all of that cell's neighbours are held here.
 *
 * Either way a path that leaves i's cell for g's enters g's cell on its own rank at that very
 * point. So all points lie in equally many own cells, and in one if the masses sum to the prior's.
 * As each of these contains the true cell, it is that. */
#ifndef OTR_GHOSTS_DISTRIBUTED_VERIFY_H
#define OTR_GHOSTS_DISTRIBUTED_VERIFY_H

#include "ghosts/distributed/subdomain.h"

/* Collective, for a computed subdomain. Appends the sites that this rank lacks for the test. */
otreg_status otr_subdomain_verify(otr_subdomain *subdomain, otr_words *missing, bool *is_exact);

#endif
