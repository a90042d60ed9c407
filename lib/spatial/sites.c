#include "spatial/sites.h"

#include "base/error.h"
#include "base/memory.h"
#include "exact/double_double.h"
#include "exact/multilimb.h"
#include "spatial/hilbert.h"

#include <string.h>

enum { SAMPLE_STRIDE = 16 }; /* a sixteenth of the steps tells how long they are */

/* The search ends with 0 once the spacing is too fine for any determinant to be that coarse. */
static double find_spacing(size_t n, const double *coordinates)
{
    double spacing = INFINITY, largest = 0;
    for (size_t k = 0; k < n; k++) {
        spacing = otr_min(spacing, otr_lowest_bit(coordinates[k]));
        largest = otr_max(largest, fabs(coordinates[k]));
        if (spacing < 0x1p-48 * largest) {
            return 0;
        }
    }
    return spacing;
}

/* With `psi` NULL for 0. */
static void store(otr_sites *sites, const double *points, const double *psi)
{
    int dimension = sites->dimension;
    sites->lift = 1;
    sites->spacing = find_spacing((size_t)dimension * (size_t)sites->n, points);
    for (int32_t k = 0; k < sites->n; k++) {
        int32_t i = sites->caller_index[k];
        otr_coords_put(dimension, otr_site_record(sites, k), 0,
                       otr_coords_at(dimension, points, i));
        *otr_site_weight(sites, k) = psi ? psi[i] : 0;
    }
}

otreg_status otr_sites_init(otr_sites *sites, int dimension, int32_t n, const double *points)
{
    *sites = (otr_sites){.n = n, .dimension = dimension};
    sites->records = OTR_ALLOCATE(double, (size_t)(dimension + 1) * (size_t)n);
    sites->caller_index = OTR_ALLOCATE(int32_t, n);
    if (!sites->records || !sites->caller_index) {
        return OTR_NO_MEMORY("the sites");
    }
    OTR_TRY(otr_hilbert_order(dimension, n, points, sites->caller_index));
    store(sites, points, NULL);
    return OTREG_OK;
}

/* The sum of the binary exponents of the steps along a path: its mean is that of their geometric
 * mean, in which dense regions count as much as sparse ones. */
static int64_t log_length(const otr_sites *sites, const double *points, const int32_t *order)
{
    int64_t sum = 0;
    for (int32_t k = 1; k < sites->n; k += SAMPLE_STRIDE) {
        otr_coords step = otr_coords_minus(otr_coords_at(sites->dimension, points, order[k]),
                                           otr_coords_at(sites->dimension, points, order[k - 1]));
        sum += ilogb(otr_coords_length(step));
    }
    return sum;
}

/* It only saves time, so it may fail. */
static void keep_previous(otr_sites *sites)
{
    size_t count = (size_t)(sites->dimension + 1) * (size_t)sites->n;
    free(sites->previous);
    sites->previous = OTR_ALLOCATE(double, count);
    if (sites->previous) {
        memcpy(sites->previous, sites->records, count * sizeof(double));
    }
}

otreg_status otr_sites_move(otr_sites *sites, const double *points, const double *psi,
                            bool *reordered)
{
    int32_t *order = OTR_ALLOCATE(int32_t, sites->n);
    otreg_status status = order ? otr_hilbert_order(sites->dimension, sites->n, points, order)
                                : OTR_NO_MEMORY("the sites");
    if (status == OTREG_OK) {
        /* The old order serves until its steps are twice as long as those of a new one. */
        *reordered =
            log_length(sites, points, sites->caller_index) - log_length(sites, points, order) >
            sites->n / SAMPLE_STRIDE;
        if (*reordered) {
            memcpy(sites->caller_index, order, (size_t)sites->n * sizeof *order);
        }
        keep_previous(sites);
        store(sites, points, psi);
    }
    free(order);
    return status;
}

void otr_sites_release(otr_sites *sites)
{
    free(sites->records);
    free(sites->previous);
    free(sites->caller_index);
    *sites = (otr_sites){0};
}

double otr_add_square(otr_coords at, double addend)
{
    otr_dd two = otr_two_sum(at.x[0] * at.x[0], at.x[1] * at.x[1]);
    otr_dd square = otr_two_sum(two.high, at.x[2] * at.x[2]);
    double lost = two.low + square.low;
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        lost += fma(at.x[axis], at.x[axis], -(at.x[axis] * at.x[axis]));
    }
    return (square.high + addend) + lost;
}
