/* The choice of a rank's ghosts. */
#ifndef OTR_GHOSTS_DISTRIBUTED_EXTEND_H
#define OTR_GHOSTS_DISTRIBUTED_EXTEND_H

#include "ghosts/distributed/subdomain.h"

/* Collective. Fills `nearby` with the sites of other ranks that lie near own ones, equal ones
 * included, and a small sample of all. They suffice while the weights are smooth, however far the
 * cells lie from their sites. */
otreg_status otr_subdomain_choose_nearby(otr_subdomain *subdomain);

/* Collective, for a computed subdomain. Gives each rank the sites whose local cells meet its own
 * cells, and those in `wanted`, which it uses up.
 *
 * A local cell contains the true one, so the own cells are then exact. Only in the first rounds of
 * an update may it take fewer, to spare memory, and it tells if any rank did. */
otreg_status otr_subdomain_extend(otr_subdomain *subdomain, int round, otr_words *wanted,
                                  bool *is_complete);

#endif
