#include "spatial/sites.h"

#include "base/error.h"
#include "base/memory.h"
#include "exact/multilimb.h"
#include "spatial/hilbert.h"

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

otreg_status otr_sites_init(otr_sites *sites, int dimension, int32_t n, const double *points)
{
    *sites = (otr_sites){.n = n, .dimension = dimension, .lift = 1};
    sites->spacing = find_spacing((size_t)dimension * (size_t)n, points);
    sites->records = OTR_ALLOCATE(double, (size_t)(dimension + 1) * (size_t)n);
    sites->caller_index = OTR_ALLOCATE(int32_t, n);
    if (!sites->records || !sites->caller_index) {
        return OTR_NO_MEMORY("the sites");
    }
    OTR_TRY(otr_hilbert_order(dimension, n, points, sites->caller_index));
    for (int32_t k = 0; k < n; k++) {
        otr_coords at = otr_coords_at(dimension, points, sites->caller_index[k]);
        otr_coords_put(dimension, otr_site_record(sites, k), 0, at);
        *otr_site_weight(sites, k) = 0;
    }
    return OTREG_OK;
}

void otr_sites_release(otr_sites *sites)
{
    free(sites->records);
    free(sites->caller_index);
    *sites = (otr_sites){0};
}
