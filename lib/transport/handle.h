/* The transport's own state, for the files of this layer that compute or read it. */
#ifndef OTR_TRANSPORT_HANDLE_H
#define OTR_TRANSPORT_HANDLE_H

#include "dim2/integrals.h"
#include "dim2/theta.h"
#include "transport/transport.h"

/* How much has been computed for the present weights. Each stage needs those before it. */
typedef enum otr_stage {
    OTR_STAGE_WEIGHTS,
    OTR_STAGE_DIAGRAM,
    OTR_STAGE_INTEGRALS,
    OTR_STAGE_THETA
} otr_stage;

/* What otreg_transport_get_cell() lends out, and what it takes to find a cell. */
typedef struct otr_lent_cell {
    int32_t *position; /* of each of the caller's sites along the curve; NULL until needed */
    otr_cell cell;
    void *scratch; /* the prior's */
    double *vertices;
    int32_t *neighbours;
    size_t vertex_capacity, neighbour_capacity;
} otr_lent_cell;

struct otreg_transport {
    atomic_int references;
    otreg_prior *prior;
    int32_t threads;
    bool locked;
    otreg_match_monitor_fn match_monitor;
    void *match_user;

    otr_stage stage;
    int64_t revision, n_diagrams;
    otr_diagram diagram;
    otr_integrals integrals;
    otr_theta theta;

    otr_lent_cell lent;
    int32_t *configuration; /* of the present weights; NULL until asked for */
    int32_t n_triples;
};

/* Computes whatever is missing up to that stage. Refuses a transport that is NULL. */
otreg_status otr_transport_reach(otreg_transport *transport, otr_stage stage);

/* Refuses a transport that is NULL or locked. */
otreg_status otr_transport_check_idle(const otreg_transport *transport);

#endif
