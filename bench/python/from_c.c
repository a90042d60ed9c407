/* What peers.py does in Python, in C: the yardstick for the cost of the binding. */
#include <otreg/otreg.h>
#include <stddef.h>

otreg_transport *create(int32_t n, const double *sites);
int diagram(otreg_transport *transport, const double *psi, double *masses);

otreg_transport *create(int32_t n, const double *sites)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
    otreg_prior *prior = NULL;
    otreg_transport *transport = NULL;
    if (otreg_prior_create_polygon(4, square, 1, &prior) == OTREG_OK) {
        otreg_transport_create(prior, n, sites, &transport);
    }
    otreg_prior_destroy(prior);
    return transport;
}

int diagram(otreg_transport *transport, const double *psi, double *masses)
{
    const int32_t *row_start = NULL;
    const int32_t *columns = NULL;
    const double *values = NULL;
    return otreg_transport_set_weights(transport, psi) ||
           otreg_transport_get_masses(transport, masses) ||
           otreg_transport_get_theta(transport, &row_start, &columns, &values);
}
