#include "diagram/prior.h"

#include "base/error.h"
#include "base/memory.h"

#include <float.h>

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

otreg_status otreg_prior_create_function(const otreg_prior *domain, otreg_density_fn density,
                                         void *user, double spacing, otreg_prior **prior)
{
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

void otreg_prior_destroy(otreg_prior *prior)
{
    if (prior && atomic_fetch_sub(&prior->references, 1) == 1) {
        prior->family->release(prior);
        free(prior);
    }
}
