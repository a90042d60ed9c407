/* Transports of density 1, for tests that care about the sites. */
#ifndef TESTS_TRANSPORT_BOXES_H
#define TESTS_TRANSPORT_BOXES_H

#include "support/test.h"

static inline otreg_transport *polygon_transport(int32_t n_vertices, const double *vertices,
                                                 int32_t n_sites, const double *sites)
{
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polygon(n_vertices, vertices, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, n_sites, sites, &transport));
    otreg_prior_destroy(prior);
    return transport;
}

/* The box is x_min, y_min, x_max, y_max. */
static inline otreg_transport *box_transport(const double box[4], int32_t n, const double *sites)
{
    double corners[] = {box[0], box[1], box[2], box[1], box[2], box[3], box[0], box[3]};
    return polygon_transport(4, corners, n, sites);
}

/* On [-1, 1]^2. */
static inline otreg_transport *square_transport(int32_t n, const double *sites)
{
    return box_transport((double[]){-1, -1, 1, 1}, n, sites);
}

#endif
