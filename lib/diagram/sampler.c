#include "diagram/sampler.h"

#include "base/error.h"
#include "base/fenv.h"

static int call_host(const otr_sampler *sampler, int32_t n, const double *points, double *values)
{
    OTR_HOST_FENV;
    return sampler->density(n, points, values, sampler->user);
}

static otreg_status refuse(const otr_sampler *sampler, double value, otr_coords at)
{
    return OTR_REFUSE("density is %g at %s, " OTR_DENSITY_RULE, value,
                      otr_format_point(sampler->dimension, at.x).text);
}

otreg_status otr_sample(otr_sampler *sampler, int32_t n, const double *points, double *values)
{
    for (int32_t k = 0; k < n; k++) {
        values[k] = NAN; /* shows a value that the callback leaves out */
    }
    int code = call_host(sampler, n, points, values);
    if (code != 0) {
        return OTR_FAIL(OTREG_ERROR_CALLBACK, "the density callback returned %d", code);
    }
    sampler->floor = otr_min(sampler->floor, otr_rounding_floor((size_t)n, values));
    for (size_t k = 0; k < (size_t)n; k++) {
        if (!otr_is_density(fabs(values[k]))) {
            return refuse(sampler, values[k], otr_coords_at(sampler->dimension, points, k));
        }
        if (values[k] < sampler->least) {
            sampler->least = values[k];
            sampler->least_at = otr_coords_at(sampler->dimension, points, k);
        }
        values[k] = otr_max(values[k], 0);
    }
    return OTREG_OK;
}

otreg_status otr_sampler_finish(const otr_sampler *sampler)
{
    return sampler->least < sampler->floor ? refuse(sampler, sampler->least, sampler->least_at)
                                           : OTREG_OK;
}
