/* The transport's own state, for the files of this layer that compute or read it. */
#ifndef OTR_TRANSPORT_HANDLE_H
#define OTR_TRANSPORT_HANDLE_H

#include "diagram/diagram.h"

#include <otreg/transport.h>

/* How much has been computed for the present weights. Each stage needs those before it. */
typedef enum otr_stage {
    OTR_STAGE_WEIGHTS,
    OTR_STAGE_DIAGRAM,
    OTR_STAGE_INTEGRALS,
    OTR_STAGE_THETA
} otr_stage;

struct otreg_transport {
    atomic_int references;
    otreg_prior *prior;
    bool locked;
    otreg_match_monitor_fn match_monitor;
    void *match_user;
    otreg_interrupt_fn interrupt;
    void *interrupt_user;
    bool is_working_copy; /* of a locked transport */
    bool is_polling;      /* the interrupt is running */

    otr_stage stage;
    int64_t revision; /* grows whenever the weights or the sites change */
    int64_t site_revision, n_diagrams;
    otr_diagram *diagram;

    int32_t *position; /* of each of the caller's sites in Hilbert order; NULL until needed */
    otr_polytopes cell, pieces; /* as they were lent out */
    int32_t *configuration;     /* of the present weights; NULL until asked for */
    int32_t n_triples;
    otr_theta whole_rows; /* of a distributed Theta, with global columns, as they were lent out */
};

/* Computes whatever is missing up to that stage. Refuses a transport that is NULL. */
otreg_status otr_transport_reach(otreg_transport *transport, otr_stage stage);

/* The same, once it has refused a NULL array of one entry a site on any rank. */
otreg_status otr_transport_reach_for(otreg_transport *transport, otr_stage stage, const char *name,
                                     const void *array);

/* For checked sites: a transport with one thread and no callbacks, across ranks unless
 * `communicator` is NULL. */
otreg_status otr_transport_create(otr_communicator *communicator, const otreg_prior *prior,
                                  int32_t n, const double *sites, otreg_transport **transport);

/* Marks all results as out of date. */
void otr_transport_invalidate(otreg_transport *transport);

/* Refuses a transport that is NULL or locked. */
otreg_status otr_transport_check_idle(const otreg_transport *transport);

#endif
