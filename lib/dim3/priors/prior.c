#include "dim3/priors/prior.h"

#include "base/error.h"
#include "diagram/diagram.h"

static void release(otreg_prior *common)
{
    otr3_prior *prior = (otr3_prior *)common;
    if (prior->kind->release) {
        prior->kind->release(prior);
    }
    otr3_domain_release(&prior->domain);
}

static const otr_prior_family family = {3, &otr3_table, otr3_create_function, release};

otreg_status otr3_prior_allocate(const otr3_prior_kind *kind, size_t size, otreg_prior **prior)
{
    OTR_TRY(otr_prior_allocate(&family, size, prior));
    ((otr3_prior *)*prior)->kind = kind;
    return OTREG_OK;
}

otreg_status otr3_prior_finish(otreg_status status, otreg_prior **prior)
{
    if (status == OTREG_OK) {
        otreg_prior *common = *prior;
        const otr3_domain *hull = &otr3_as_prior(common)->domain;
        common->box = (otr_aabb){otr3_coords_of(hull->box.low), otr3_coords_of(hull->box.high)};
        common->centre = otr3_coords_of(hull->frame.origin);
        common->extent = otr3_coords_of(hull->frame.extent);
        common->hull_volume = hull->volume;
    }
    return otr_prior_finish(status, prior);
}
