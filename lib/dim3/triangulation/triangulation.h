/* The regular triangulation of the sites together with the domain's sides.
 *
 * A site is a vertex exactly if its cell has a volume within the domain; the others are hidden.
 * Ties are broken by a rule (power_test.h), so the tetrahedra depend on the sites and their weights
 * alone. Their slots and the order of their vertices do not. */
#ifndef OTR_DIM3_TRIANGULATION_TRIANGULATION_H
#define OTR_DIM3_TRIANGULATION_TRIANGULATION_H

#include "dim3/triangulation/tds.h"

typedef struct otr3_triangulation {
    otr3_tds mesh;
    /* Of each vertex: 1 more than one of its tetrahedra, under a priority in the upper 32 bits. 0
     * if the site is hidden. Threads race for it, so it only as a rule has the site's last
     * neighbour. */
    _Atomic uint64_t *incident;
    int32_t *hint; /* of each hidden site: the slot that last proved it so, or -1 */
    bool valid;    /* a triangulation, though perhaps for earlier weights */
} otr3_triangulation;

/* Keeps both pointers. */
otreg_status otr3_triangulation_init(otr3_triangulation *triangulation, const otr_sites *sites,
                                     const otr3_domain *domain);
/* Also for a zeroed one, and after a failed init. */
void otr3_triangulation_release(otr3_triangulation *triangulation);

/* Makes it that of the sites' present weights. After a failure it may be called again. */
otreg_status otr3_triangulation_update(otr3_triangulation *triangulation, int32_t threads);

/* A tetrahedron of a site, or -1 if it is hidden. */
static inline int32_t otr3_incident(const otr3_triangulation *triangulation, int32_t site)
{
    uint64_t both = atomic_load_explicit(&triangulation->incident[site], memory_order_relaxed);
    return (int32_t)(both & INT32_MAX) - 1;
}

#endif
