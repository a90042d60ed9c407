#include "solver/objective/penalty.h"

#include "base/scalar.h"
#include "linalg/work_vectors.h"

#include <math.h>

/* Below this relative change of a mass, Taylor's formula is better than a difference of values. */
static const double small_change = 1e-4;

static otreg_status check_volumes(int32_t n, const double *volumes)
{
    if (n > 0) {
        OTR_REQUIRE(volumes);
    }
    for (int32_t i = 0; i < n; i++) {
        if (!(volumes[i] > 0 && isfinite(volumes[i]))) {
            return OTR_REFUSE("volumes[%d] is %g, but must be finite and positive", i, volumes[i]);
        }
    }
    return OTREG_OK;
}

otreg_status otr_penalty_init(otr_penalty *penalty, const otr_site_space *space, double coefficient,
                              double exponent, const double *volumes)
{
    OTR_TRY(otr_space_check_same(space, "exponent", exponent));
    if (!(exponent >= 1 && isfinite(exponent))) {
        return OTR_REFUSE("exponent is %g, but must be finite and at least 1", exponent);
    }
    OTR_TRY(otr_space_agree(space, check_volumes(space->n, volumes)));
    OTR_TRY(otr_allocate_vectors(space, "the penalty", 1, (double **[]){&penalty->volumes}));
    for (int32_t i = 0; i < space->n; i++) {
        penalty->volumes[i] = volumes[i];
    }
    penalty->coefficient = coefficient;
    penalty->exponent = exponent;
    return OTREG_OK;
}

double otr_penalty_value(const otr_penalty *penalty, int32_t i, double mass)
{
    if (!penalty->volumes || mass == 0) {
        return 0;
    }
    double m = penalty->exponent;
    double density = mass / penalty->volumes[i];
    return penalty->coefficient * mass * (m == 1 ? log(density) : pow(density, m - 1) / (m - 1));
}

double otr_penalty_slope(const otr_penalty *penalty, int32_t i, double mass)
{
    if (!penalty->volumes) {
        return 0;
    }
    double m = penalty->exponent;
    double volume = penalty->volumes[i];
    return penalty->coefficient * (m == 1 ? 1 + log(otr_max(mass, penalty->least_mass) / volume)
                                          : m / (m - 1) * pow(mass / volume, m - 1));
}

double otr_penalty_curvature(const otr_penalty *penalty, int32_t i, double mass)
{
    if (!penalty->volumes) {
        return 0;
    }
    double m = penalty->exponent;
    double volume = penalty->volumes[i];
    return penalty->coefficient * m / volume *
           pow(otr_max(mass, penalty->least_mass) / volume, m - 2);
}

double otr_penalty_bregman(const otr_penalty *penalty, int32_t i, double from, double to)
{
    double change = to - from;
    if (fabs(change) <= small_change * from) {
        return otr_penalty_curvature(penalty, i, from + change / 3) * change * change / 2;
    }
    return otr_penalty_value(penalty, i, to) - otr_penalty_value(penalty, i, from) -
           otr_penalty_slope(penalty, i, from) * change;
}

double otr_penalty_mass_at(const otr_penalty *penalty, int32_t i, double slope)
{
    double m = penalty->exponent;
    double x = slope / penalty->coefficient;
    return penalty->volumes[i] *
           (m == 1 ? exp(x - 1) : pow(otr_max(x, 0) * (m - 1) / m, 1 / (m - 1)));
}
