/* What match, export and the solver need of a transport beyond its public functions.
 * Every array and index here is in the caller's order. */
#ifndef OTR_TRANSPORT_TRANSPORT_H
#define OTR_TRANSPORT_TRANSPORT_H

#include "diagram/diagram.h"
#include "linalg/laplacian.h"

#include <otreg/transport.h>

int32_t otr_transport_size(const otreg_transport *transport);
const otr_site_space *otr_transport_space(const otreg_transport *transport);
const otreg_prior *otr_transport_prior(const otreg_transport *transport);
void otr_transport_get_sites(const otreg_transport *transport, double *sites);

/* Another transport with the prior, threads and interrupt of a locked one, for sites in range. */
otreg_status otr_transport_create_like(const otreg_transport *model, int32_t n, const double *sites,
                                       otreg_transport **transport);

/* The same on other ranks than the model's; with NULL, on this one alone. */
otreg_status otr_transport_create_on(otr_communicator *communicator, const otreg_transport *model,
                                     int32_t n, const double *sites, otreg_transport **transport);

/* 1 if the weights were set as psi, 0 if as xi. */
double otr_transport_lift(const otreg_transport *transport);

/* Counts the diagrams computed so far. */
int64_t otr_transport_diagrams(const otreg_transport *transport);
/* Grows whenever the sites change. */
int64_t otr_transport_site_revision(const otreg_transport *transport);

/* A new reference, which otreg_transport_destroy() gives up. */
otreg_transport *otr_transport_retain(otreg_transport *transport);

/* Claims the transport for an iteration that calls back into the host, or refuses if one runs.
 * Until the unlock, public calls may read it but not change it, and it outlives its destroy. */
otreg_status otr_transport_lock(otreg_transport *transport);
void otr_transport_unlock(otreg_transport *transport);

/* otreg_transport_set_weights() for the holder of the lock, who vouches for the range of psi.
 * Results depend on the weights alone, bit for bit, and the same weights cost no new diagram. */
void otr_transport_store_psi(otreg_transport *transport, const double *psi);
/* The same for otreg_transport_set_xi(). */
void otr_transport_store_xi(otreg_transport *transport, const double *xi);

/* Has the cost of each cell kept from now on. Call it before the first diagram. */
otreg_status otr_transport_keep_cell_costs(otreg_transport *transport);
/* After that and the masses: the integral of |x - a_i|^2 over each cell. */
void otr_transport_get_cell_costs(const otreg_transport *transport, double *costs);

/* L at the present weights, valid until they change. */
otreg_status otr_transport_view_laplacian(otreg_transport *transport, otr_laplacian *view);
/* Copies it, unless `copy` holds it already. */
otreg_status otr_transport_copy_laplacian(otreg_transport *transport, otr_laplacian *copy);

/* Calls the match monitor, if there is one. False if it cancels. */
bool otr_transport_report_match(otreg_transport *transport, int32_t step, double error);

/* Appends a cell to a list that otr_polytopes_clear() has set up. */
otreg_status otr_transport_append_cell(otreg_transport *transport, int32_t site,
                                       otr_clipping clipping, otr_polytopes *pieces);

#endif
