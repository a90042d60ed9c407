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

otreg_status otr_sites_init(otr_sites *sites, int32_t n, const double *points)
{
    *sites = (otr_sites){.n = n, .lift = 1, .spacing = find_spacing(2 * (size_t)n, points)};
    sites->site = OTR_ALLOCATE(otr_site, n);
    sites->caller_index = OTR_ALLOCATE(int32_t, n);
    if (!sites->site || !sites->caller_index) {
        return OTR_NO_MEMORY("the sites");
    }
    OTR_TRY(otr_hilbert_order(n, points, sites->caller_index));
    for (int32_t k = 0; k < n; k++) {
        sites->site[k] = (otr_site){otr_point_at(points, sites->caller_index[k]), 0};
    }
    return OTREG_OK;
}

void otr_sites_release(otr_sites *sites)
{
    free(sites->site);
    free(sites->caller_index);
    *sites = (otr_sites){0};
}
