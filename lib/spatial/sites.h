/* Weighted sites, in the order of a Hilbert curve. */
#ifndef OTR_SPATIAL_SITES_H
#define OTR_SPATIAL_SITES_H

#include "spatial/coordinates.h"

#include <otreg/status.h>
#include <stdbool.h>
#include <stdint.h>

/* Site a owns the points x at which lift |a|^2 - 2 a.x - weight is least. With lift = 1 the weight
 * is psi, and with lift = 0 it is -2 xi, so that neither has to be rounded to the other. */
typedef struct otr_sites {
    int32_t n;
    int dimension;
    union { /* each site's coordinates and then its weight, as each dimension names them */
        double *records;
        struct otr_site *site;
        struct otr3_site *site3;
    };
    double *previous; /* the records before a move, for move_sites() to use up; else NULL */
    int32_t *caller_index;
    double lift;
    double spacing; /* a power of two that divides every coordinate; 0 if none is of use */
} otr_sites;

/* Sorts n checked points and gives them psi = 0, or refuses two that coincide. */
otreg_status otr_sites_init(otr_sites *sites, int dimension, int32_t n, const double *points);
/* Gives the sites new checked points, in the caller's order, and these weights as psi. They keep
 * their order unless it has become a poor one. A failure changes nothing. */
otreg_status otr_sites_move(otr_sites *sites, const double *points, const double *psi,
                            bool *reordered);
/* Also for zeroed sites, and after a failed init. */
void otr_sites_release(otr_sites *sites);

static inline double *otr_site_record(const otr_sites *sites, int32_t k)
{
    return sites->records + (size_t)(sites->dimension + 1) * (size_t)k;
}

static inline otr_coords otr_site_coords(const otr_sites *sites, int32_t k)
{
    return otr_coords_at(sites->dimension, otr_site_record(sites, k), 0);
}

static inline double *otr_site_weight(const otr_sites *sites, int32_t k)
{
    return otr_site_record(sites, k) + sites->dimension;
}

/* |a|^2 + addend, with the squares unrounded: the two nearly cancel far from the origin. */
double otr_add_square(otr_coords at, double addend);

/* As it was set, or rounded from xi. */
static inline double otr_site_psi(const otr_sites *sites, int32_t k)
{
    double weight = *otr_site_weight(sites, k);
    return sites->lift != 0 ? weight : otr_add_square(otr_site_coords(sites, k), weight);
}

#endif
