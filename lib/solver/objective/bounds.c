#include "solver/objective/bounds.h"

#include "linalg/vector.h"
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
        return OTR_REFUSE("upper[%d] is %g, but must be 0 or more", i, upper);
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

static double least_mass(const otr_mass_bounds *bounds, int32_t i)
{
    return bounds->lower ? otr_max(bounds->lower[i], 0) : 0;
}

/* The room between each site's bounds, cut to `most`. Returns the sum. */
static double find_room(const otr_mass_bounds *bounds, const otr_site_space *space, double most,
                        double *room)
{
    double sum = 0;
    for (int32_t i = 0; i < space->n; i++) {
        room[i] = bounds->lower ? otr_min(bounds->upper[i] - least_mass(bounds, i), most) : most;
        sum += room[i];
    }
    return otr_space_sum(space, sum);
}

/* Each site fills the same part of its room, and if it can be, at most half. */
double otr_find_inner_masses(const otr_mass_bounds *bounds, const otr_site_space *space,
                             double total_mass, double smallest, double *masses)
{
    double spare = 0;
    for (int32_t i = 0; i < space->n; i++) {
        spare -= least_mass(bounds, i);
    }
    spare = otr_max(total_mass + otr_space_sum(space, spare), 0);
    double most = total_mass / (double)space->n_global;
    double room = find_room(bounds, space, most, masses);
    while (room < 2 * spare && most < total_mass) {
        most *= 2;
        room = find_room(bounds, space, most, masses);
    }
    double sum = 0;
    for (int32_t i = 0; i < space->n; i++) {
        double share = room > 0 ? spare * (masses[i] / room) : 0;
        sum += masses[i] = otr_max(least_mass(bounds, i) + share, smallest);
    }
    otr_vector_scale(space->n, total_mass / otr_space_sum(space, sum), masses);
    double least = INFINITY;
    for (int32_t i = 0; i < space->n; i++) {
        least = otr_min(least, masses[i]);
    }
    return otr_space_min(space, least);
}
