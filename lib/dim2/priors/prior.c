#include "dim2/priors/prior.h"

#include "base/error.h"
#include "diagram/diagram.h"

static void release(otreg_prior *common)
{
    otr_planar_prior *prior = (otr_planar_prior *)common;
    if (prior->kind->release) {
        prior->kind->release(prior);
    }
    otr_domain_release(&prior->domain);
}

static const otr_prior_family family = {2, &otr_planar_table, otr_planar_create_function, release};

otreg_status otr_planar_prior_allocate(const otr_prior_kind *kind, size_t size, otreg_prior **prior)
{
    OTR_TRY(otr_prior_allocate(&family, size, prior));
    ((otr_planar_prior *)*prior)->kind = kind;
    return OTREG_OK;
}

otreg_status otr_planar_prior_finish(otreg_status status, otreg_prior **prior)
{
    if (status == OTREG_OK) {
        otreg_prior *common = *prior;
        const otr_domain *hull = &otr_as_planar(common)->domain;
        common->box.low = common->box.high = otr_coords_of(hull->corners[0]);
        for (int32_t k = 1; k < hull->n_sides; k++) {
            otr_aabb_include(&common->box, otr_coords_of(hull->corners[k]));
        }
        common->centre = otr_coords_of(hull->frame.origin);
        common->extent = otr_coords_of(hull->frame.extent);
        common->hull_volume = hull->area;
    }
    return otr_prior_finish(status, prior);
}
