#include "transport/transport.h"

#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "ghosts/distributed/distributed_diagram.h"
#include "transport/handle.h"

otreg_status otr_transport_create(otr_communicator *communicator, const otreg_prior *prior,
                                  int32_t n, const double *sites, otreg_transport **transport)
{
    otr_diagram *diagram;
    OTR_TRY(communicator ? otr_distributed_create(communicator, prior, n, sites, &diagram)
                         : otr_diagram_create(prior, n, sites, &diagram));
    otreg_transport *made = OTR_ALLOCATE_ZEROED(otreg_transport, 1);
    otreg_status status =
        otr_space_agree(&diagram->space, made ? OTREG_OK : OTR_NO_MEMORY("the transport"));
    if (status != OTREG_OK) {
        otr_diagram_destroy(diagram);
        free(made);
        return status;
    }
    atomic_init(&made->references, 1);
    made->prior = otr_prior_retain(prior);
    made->diagram = diagram;
    *transport = made;
    return OTREG_OK;
}

otreg_status otreg_transport_create(const otreg_prior *prior, int32_t n_sites, const double *sites,
                                    otreg_transport **transport)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    *transport = NULL;
    OTR_REQUIRE(prior);
    OTR_TRY(otr_check_count("n_sites", n_sites, 1, OTR_MAX_SITES));
    OTR_TRY(otr_check_points("sites", prior->dimension, (size_t)n_sites, sites));
    return otr_transport_create(NULL, prior, n_sites, sites, transport);
}

otreg_status otr_transport_create_on(otr_communicator *communicator, const otreg_transport *model,
                                     int32_t n, const double *sites, otreg_transport **transport)
{
    *transport = NULL;
    OTR_TRY(otr_transport_create(communicator, model->prior, n, sites, transport));
    (*transport)->diagram->space.threads = model->diagram->space.threads;
    (*transport)->interrupt = model->interrupt;
    (*transport)->interrupt_user = model->interrupt_user;
    (*transport)->is_working_copy = true;
    return OTREG_OK;
}

otreg_status otr_transport_create_like(const otreg_transport *model, int32_t n, const double *sites,
                                       otreg_transport **transport)
{
    return otr_transport_create_on(model->diagram->space.communicator, model, n, sites, transport);
}

void otreg_transport_destroy(otreg_transport *transport)
{
    if (!transport || atomic_fetch_sub(&transport->references, 1) > 1) {
        return;
    }
    free(transport->position);
    free(transport->configuration);
    otr_theta_release(&transport->whole_rows);
    otr_polytopes_release(&transport->cell);
    otr_polytopes_release(&transport->pieces);
    otr_diagram_destroy(transport->diagram);
    otreg_prior_destroy(transport->prior);
    free(transport);
}

otreg_transport *otr_transport_retain(otreg_transport *transport)
{
    atomic_fetch_add(&transport->references, 1);
    return transport;
}

otreg_status otr_transport_lock(otreg_transport *transport)
{
    OTR_TRY(otr_transport_check_idle(transport));
    otr_transport_retain(transport)->locked = true;
    return OTREG_OK;
}

void otr_transport_unlock(otreg_transport *transport)
{
    transport->locked = false;
    otreg_transport_destroy(transport);
}

otreg_status otreg_transport_set_threads(otreg_transport *transport, int32_t n)
{
    OTR_TRY(otr_transport_check_idle(transport));
    OTR_TRY(
        otr_space_agree(&transport->diagram->space, otr_check_count("n", n, 0, OTR_MAX_THREADS)));
    int32_t wanted = n > 0 ? n : otr_available_threads();
    transport->diagram->space.threads = wanted < OTR_MAX_THREADS ? wanted : OTR_MAX_THREADS;
    return OTREG_OK;
}

otreg_status otreg_transport_set_match_monitor(otreg_transport *transport,
                                               otreg_match_monitor_fn monitor, void *user)
{
    OTR_TRY(otr_transport_check_idle(transport));
    transport->match_monitor = monitor;
    transport->match_user = user;
    return OTREG_OK;
}

otreg_status otreg_transport_set_interrupt(otreg_transport *transport, otreg_interrupt_fn interrupt,
                                           void *user)
{
    OTR_TRY(otr_transport_check_idle(transport));
    transport->interrupt = interrupt;
    transport->interrupt_user = user;
    return OTREG_OK;
}

static bool call_monitor(const otreg_transport *transport, int32_t step, double error)
{
    OTR_HOST_FENV;
    return !transport->match_monitor ||
           transport->match_monitor(step, error, transport->match_user) == 0;
}

bool otr_transport_report_match(otreg_transport *transport, int32_t step, double error)
{
    return !otr_space_any(&transport->diagram->space, !call_monitor(transport, step, error));
}

int32_t otr_transport_size(const otreg_transport *transport)
{
    return transport->diagram->sites.n;
}

const otr_site_space *otr_transport_space(const otreg_transport *transport)
{
    return &transport->diagram->space;
}

const otreg_prior *otr_transport_prior(const otreg_transport *transport)
{
    return transport->prior;
}

int64_t otr_transport_diagrams(const otreg_transport *transport)
{
    return transport->n_diagrams;
}

int64_t otr_transport_site_revision(const otreg_transport *transport)
{
    return transport->site_revision;
}

void otr_transport_get_sites(const otreg_transport *transport, double *sites)
{
    const otr_sites *own = &transport->diagram->sites;
    for (int32_t k = 0; k < own->n; k++) {
        otr_coords_put(own->dimension, sites, own->caller_index[k], otr_site_coords(own, k));
    }
}
