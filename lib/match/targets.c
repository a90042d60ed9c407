#include "match/targets.h"

#include "base/error.h"
#include "diagram/prior.h"
#include "exact/double_double.h"
#include "linalg/vector.h"

#include <float.h>

/* Compensated, after Ogita, Rump and Oishi (SIAM J. Sci. Comput. 26, 2005). */
static double accurate_sum(int32_t n, const double *values)
{
    double sum = 0, lost = 0;
    for (int32_t i = 0; i < n; i++) {
        otr_dd next = otr_two_sum(sum, values[i]);
        sum = next.high;
        lost += next.low;
    }
    return isfinite(sum) ? sum + lost : sum;
}

/* A relative difference of totals that the cells can share evenly: what a plain sum of n numbers
 * may lose, or the rounding of ten decimal digits if the tolerance has room for it. */
static double harmless_difference(double n, double relative_tolerance)
{
    return otr_max((n + 4096.0) * DBL_EPSILON, otr_min(relative_tolerance / 2, 1e-9));
}

static otreg_status read_own(int32_t n, const double *masses, double least, double *targets)
{
    for (int32_t i = 0; i < n; i++) {
        if (masses[i] < least) {
            return OTR_REFUSE("masses[%d] is %g, but must not be negative", i, masses[i]);
        }
        targets[i] = otr_max(masses[i], 0);
    }
    return OTREG_OK;
}

otreg_status otr_read_targets(const otr_site_space *space, const double *masses, double total,
                              double *tolerance, double *targets)
{
    OTR_TRY(otr_space_check_values(space, "masses", masses, DBL_MAX));
    double least = otr_space_min(space, otr_rounding_floor((size_t)space->n, masses));
    OTR_TRY(otr_space_agree(space, read_own(space->n, masses, least, targets)));
    double n = (double)space->n_global, sum = otr_space_sum(space, accurate_sum(space->n, targets));
    double largest_move = otr_space_max_norm(space, targets) / sum * fabs(sum - total);
    if (largest_move <= *tolerance / 2) {
        for (int32_t i = 0; i < space->n; i++) {
            targets[i] = targets[i] / sum * total;
        }
        *tolerance -= largest_move;
    } else if (!(fabs(sum - total) <= harmless_difference(n, *tolerance * n / total) * total)) {
        return OTR_REFUSE("the masses sum to %.15g, but the prior's mass is %.15g: scale them to "
                          "it, which the library does only if none moves by half the tolerance",
                          sum, total);
    }
    return OTREG_OK;
}
