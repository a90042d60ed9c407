/* One rank's part of a distributed diagram: its own sites, its ghosts, and their cells. */
#ifndef OTR_GHOSTS_DISTRIBUTED_SUBDOMAIN_H
#define OTR_GHOSTS_DISTRIBUTED_SUBDOMAIN_H

#include "ghosts/distributed/messages.h"
#include "ghosts/local_diagram.h"

typedef struct otr_subdomain {
    otr_diagram common; /* whose sites stay in the caller's order */
    int64_t *first;     /* the first global number of each rank, and one more */
    otr_halo *halo;     /* NULL after a failure, until the next update */
    otr_local_diagram local;
    otr_words nearby;  /* the ghosts that are always held, by their global numbers */
    int32_t n_settled; /* the ghosts after the last update that dropped some; -1 during that */
} otr_subdomain;

/* Collective. Replaces the ghosts by those with these ascending global numbers. A rank whose ghosts
 * stay keeps its triangulation. Refuses two sites that coincide. */
otreg_status otr_subdomain_set_ghosts(otr_subdomain *subdomain, const otr_words *numbers);
/* Collective. The same for the present ghosts and these, in any order, to which it appends. */
otreg_status otr_subdomain_add_ghosts(otr_subdomain *subdomain, otr_words *numbers);

/* Collective. Finds and integrates the local cells for the present weights of all ranks. */
otreg_status otr_subdomain_compute(otr_subdomain *subdomain);

int32_t otr_subdomain_owner(const otr_subdomain *subdomain, int64_t number);

/* The global number of a point of the local diagram. */
static inline int64_t otr_subdomain_number(const otr_subdomain *subdomain, int32_t point)
{
    const otr_site_space *space = &subdomain->common.space;
    return point < space->n ? space->first + point : subdomain->halo->number[point - space->n];
}

static inline bool otr_subdomain_owns(const otr_subdomain *subdomain, int64_t number)
{
    return number >= subdomain->common.space.first &&
           number < subdomain->common.space.first + subdomain->common.space.n;
}

#endif
