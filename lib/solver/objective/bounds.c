#include "solver/objective/bounds.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

static const double promised_accuracy = 1e-6; /* of the mean mass */
static const double rounding_of_sums = 1e-10;

static otreg_status check_site(int32_t i, double lower, double upper)
{
    if (isnan(lower) || lower == INFINITY) {
        return OTR_REFUSE("lower[%d] is %g, but must be finite or -INFINITY", i, lower);
    }
    if (!(upper >= 0)) {
        return OTR_REFUSE("upper[%d] is %g, but no mass is below 0", i, upper);
    }
    if (lower > upper) {
        return OTR_REFUSE("lower[%d] is %g, above upper[%d], which is %g", i, lower, i, upper);
    }
    return OTREG_OK;
}

static otreg_status check(int32_t n, double total_mass, const double *lower, const double *upper)
{
    double least = 0;
    double most = 0;
    for (int32_t i = 0; i < n; i++) {
        double low = lower ? lower[i] : 0;
        double high = upper ? upper[i] : INFINITY;
        OTR_TRY(check_site(i, low, high));
        least += fmax(low, 0);
        most += high;
    }
    if (least > total_mass * (1 + rounding_of_sums)) {
        return OTR_REFUSE("the lower bounds sum to %.12g, above the prior's mass of %.12g", least,
                          total_mass);
    }
    if (most < total_mass * (1 - rounding_of_sums)) {
        return OTR_REFUSE("the upper bounds sum to %.12g, below the prior's mass of %.12g", most,
                          total_mass);
    }
    return OTREG_OK;
}

otreg_status otr_mass_bounds_create(const otr_site_space *space, double total_mass,
                                    const double *lower, const double *upper,
                                    otr_mass_bounds **bounds)
{
    int32_t n = space->n;
    OTR_TRY(check(n, total_mass, lower, upper));
    otr_mass_bounds *made =
        otr_allocate_zeroed(sizeof *made / sizeof(double) + 1 + 3 * (size_t)n, sizeof(double));
    if (!made) {
        return OTR_NO_MEMORY("the bounds");
    }
    double *arrays = (double *)(made + 1);
    *made =
        (otr_mass_bounds){.space = space,
                          .n = n,
                          .lower = arrays,
                          .upper = arrays + n,
                          .multiplier = arrays + 2 * (size_t)n,
                          .stiffness = 1,
                          .slack = promised_accuracy / 2 * total_mass / (double)space->n_global};
    for (int32_t i = 0; i < n; i++) {
        made->lower[i] = lower && lower[i] > 0 ? lower[i] : -total_mass;
        made->upper[i] = upper && upper[i] < total_mass ? upper[i] : 2 * total_mass;
    }
    *bounds = made;
    return OTREG_OK;
}

double otr_admissible_multiplier(const otr_mass_bounds *bounds, int32_t i, double mass,
                                 double wanted)
{
    double room = wanted > 0 ? bounds->upper[i] - mass : mass - bounds->lower[i];
    return room <= bounds->slack ? wanted : 0;
}

double otr_mass_bounds_violation(const otr_mass_bounds *bounds, const double *u)
{
    double most = 0;
    for (int32_t i = 0; i < bounds->n; i++) {
        otr_zone zone = {bounds->lower[i], bounds->upper[i]};
        most = fmax(most, fabs(otr_zone_excess(zone, u[i])));
    }
    return otr_space_max(bounds->space, most);
}

double otr_mass_bounds_mismatch(const otr_mass_bounds *bounds, const double *u)
{
    double most = 0;
    for (int32_t i = 0; i < bounds->n; i++) {
        double excess = otr_zone_excess(otr_mass_bounds_zone(bounds, i), u[i]);
        most = fmax(most, fabs(excess - bounds->multiplier[i] / bounds->stiffness));
    }
    return otr_space_max(bounds->space, most);
}
