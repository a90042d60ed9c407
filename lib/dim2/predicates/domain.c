#include "dim2/predicates/domain.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "dim2/predicates/hull.h"
#include "dim2/predicates/orientation.h"

/* The shoelace formula. */
static double exact_area(int32_t n_sides, const otr_point *corners)
{
    otr_exact sums[2], ax, ay, bx, by, term;
    otr_exact_set(&sums[0], 0);
    for (int32_t k = 0; k < n_sides; k++) {
        otr_exact_set(&ax, corners[k].x);
        otr_exact_set(&ay, corners[k].y);
        otr_exact_set(&bx, corners[k + 1].x);
        otr_exact_set(&by, corners[k + 1].y);
        otr_exact_two_products(&term, &ax, &by, -1, &ay, &bx);
        otr_exact_add(&sums[(k + 1) % 2], &sums[k % 2], &term);
    }
    return otr_exact_round(&sums[n_sides % 2]) / 2;
}

static otreg_status adopt_hull(otr_domain *domain, const char *name, int32_t n_sides,
                               const otr_numbered_point *sorted, const int32_t *hull)
{
    if (n_sides < 3) {
        return OTR_REFUSE("%s lie on one line, and enclose no area", name);
    }
    if (n_sides > OTR_MAX_SIDES) {
        return OTR_REFUSE("the convex hull of %s has %d sides, beyond the limit of %d", name,
                          n_sides, OTR_MAX_SIDES);
    }
    domain->corners = OTR_ALLOCATE(otr_point, n_sides + 1);
    domain->labels = OTR_ALLOCATE(int32_t, n_sides);
    if (!domain->corners || !domain->labels) {
        return OTR_NO_MEMORY("the domain");
    }
    for (int32_t k = 0; k < n_sides; k++) {
        domain->corners[k] = sorted[hull[k]].at;
        domain->labels[k] = -1 - sorted[hull[k]].number;
    }
    domain->corners[n_sides] = sorted[hull[0]].at;
    domain->n_sides = n_sides;
    domain->area = exact_area(n_sides, domain->corners);
    domain->frame = otr_frame_of(n_sides, domain->corners, domain->area);
    double width = domain->area / otr_max(domain->frame.extent.x, domain->frame.extent.y);
    if (!(width >= OTR_MIN_EXTENT)) {
        return OTR_REFUSE("%s enclose an area only %g wide, below the limit of %g", name, width,
                          OTR_MIN_EXTENT);
    }
    return OTREG_OK;
}

otreg_status otr_domain_init(otr_domain *domain, const char *name, int32_t n, const double *points)
{
    *domain = (otr_domain){0};
    otr_numbered_point *sorted = OTR_ALLOCATE(otr_numbered_point, n);
    int32_t *hull = OTR_ALLOCATE(int32_t, 2 * (size_t)n);
    otreg_status status;
    if (sorted && hull) {
        for (int32_t k = 0; k < n; k++) {
            sorted[k] = (otr_numbered_point){otr_point_at(points, k), k};
        }
        status = adopt_hull(domain, name, otr_convex_hull(n, sorted, hull), sorted, hull);
    } else {
        status = OTR_NO_MEMORY("the domain");
    }
    free(sorted);
    free(hull);
    return status;
}

/* Bisects the fan of triangles at corner 0. */
bool otr_domain_holds(const otr_domain *domain, otr_point point)
{
    const otr_point *corners = domain->corners;
    int32_t low = 1, high = domain->n_sides - 1;
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        bool is_beyond = otr_orientation(corners[0], corners[middle], point) >= 0;
        low = is_beyond ? middle : low;
        high = is_beyond ? high : middle;
    }
    return otr_orientation(corners[0], corners[low], point) >= 0 &&
           otr_orientation(corners[low], corners[high], point) >= 0 &&
           otr_orientation(corners[high], corners[0], point) >= 0;
}

void otr_domain_release(otr_domain *domain)
{
    free(domain->corners);
    free(domain->labels);
    *domain = (otr_domain){0};
}
