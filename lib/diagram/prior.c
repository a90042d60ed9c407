#include "diagram/prior.h"

#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"

#include <float.h>

/* Some 450 ulps, as a long sum or a well-conditioned projection may lose. */
#define ROUNDING 1e-13

otreg_status otr_prior_allocate(const otr_prior_family *family, size_t size, otreg_prior **prior)
{
    *prior = otr_allocate_zeroed(1, size);
    if (!*prior) {
        return OTR_NO_MEMORY("the prior");
    }
    (*prior)->family = family;
    (*prior)->dimension = family->dimension;
    atomic_init(&(*prior)->references, 1);
    return OTREG_OK;
}

otreg_status otr_prior_finish(otreg_status status, otreg_prior **prior)
{
    if (status == OTREG_OK && !((*prior)->mass >= OTR_MIN_MASS)) {
        status = (*prior)->mass > 0
                     ? OTR_REFUSE("the prior's mass is %g, below the limit of %g", (*prior)->mass,
                                  OTR_MIN_MASS)
                     : OTR_REFUSE("the prior has no mass: its density is 0 on all of its domain");
    }
    if (status != OTREG_OK) {
        otreg_prior_destroy(*prior);
        *prior = NULL;
    }
    return status;
}

otreg_prior *otr_prior_retain(const otreg_prior *prior)
{
    otreg_prior *shared = (otreg_prior *)prior; /* the count alone is mutable */
    atomic_fetch_add(&shared->references, 1);
    return shared;
}

static double wrap(double x, double low, double high, double period)
{
    if (period == 0 || (x >= low && x <= high)) {
        return x;
    }
    /* Each fmod() is exact, so a far point loses no digit that it has. */
    double offset = fmod(fmod(x, period) - fmod(low, period), period);
    return otr_min(low + (offset < 0 ? offset + period : offset), high);
}

otr_coords otr_wrap_point(const otreg_prior *prior, otr_coords point)
{
    for (int axis = 0; axis < prior->dimension; axis++) {
        point.x[axis] = wrap(point.x[axis], prior->box.low.x[axis], prior->box.high.x[axis],
                             prior->period.x[axis]);
    }
    return point;
}

double otr_rounding_floor(size_t n, const double *values)
{
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        largest = isfinite(values[i]) ? otr_max(largest, values[i]) : largest;
    }
    return -ROUNDING * largest;
}

otreg_status otr_check_densities(const char *name, size_t n, const double *values)
{
    if (!values) {
        return OTR_REFUSE("%s is NULL", name);
    }
    double least = otr_rounding_floor(n, values);
    for (size_t i = 0; i < n; i++) {
        if (!(values[i] >= least && values[i] <= OTR_MAX_DENSITY)) {
            return OTR_REFUSE("%s[%zu] is %g, " OTR_DENSITY_RULE, name, i, values[i]);
        }
    }
    return OTREG_OK;
}

otreg_status otreg_prior_create_function(const otreg_prior *domain, otreg_density_fn density,
                                         void *user, double spacing, otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_REQUIRE(domain);
    OTR_REQUIRE(density);
    if (!(spacing >= 0 && spacing <= DBL_MAX)) {
        return OTR_REFUSE("spacing is %g, but must be finite and not negative", spacing);
    }
    return domain->family->create_function(domain, density, user, spacing, prior);
}

otreg_status otreg_prior_get_mass(const otreg_prior *prior, double *mass)
{
    OTR_REQUIRE(prior);
    OTR_REQUIRE(mass);
    *mass = prior->mass;
    return OTREG_OK;
}

otreg_status otreg_prior_get_dimension(const otreg_prior *prior, int32_t *dimension)
{
    OTR_REQUIRE(prior);
    OTR_REQUIRE(dimension);
    *dimension = prior->dimension;
    return OTREG_OK;
}

void otreg_prior_destroy(otreg_prior *prior)
{
    if (prior && atomic_fetch_sub(&prior->references, 1) == 1) {
        prior->family->release(prior);
        free(prior);
    }
}
