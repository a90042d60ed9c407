#include "solver/objective/bounds.h"

#include "linalg/work_vectors.h"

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

static otreg_status check(const otr_site_space *space, double total_mass, const double *lower,
                          const double *upper)
{
    double least = 0;
    double most = 0;
    otreg_status status = OTREG_OK;
    for (int32_t i = 0; i < space->n && status == OTREG_OK; i++) {
        double low = lower ? lower[i] : 0;
        double high = upper ? upper[i] : INFINITY;
        status = check_site(i, low, high);
        least += fmax(low, 0);
        most += high;
    }
    OTR_TRY(otr_space_agree(space, status));
    least = otr_space_sum(space, least);
    most = otr_space_sum(space, most);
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

otreg_status otr_mass_bounds_init(otr_mass_bounds *bounds, const otr_site_space *space,
                                  double total_mass, const double *lower, const double *upper)
{
    OTR_TRY(check(space, total_mass, lower, upper));
    OTR_TRY(otr_allocate_vectors(space, "the bounds", 2,
                                 (double **[]){&bounds->lower, &bounds->upper}));
    bounds->tolerance = promised_accuracy / 2 * total_mass / (double)space->n_global;
    for (int32_t i = 0; i < space->n; i++) {
        bounds->lower[i] = lower && lower[i] > 0 ? lower[i] : -INFINITY;
        bounds->upper[i] = upper && upper[i] < total_mass ? upper[i] : INFINITY;
    }
    return OTREG_OK;
}
