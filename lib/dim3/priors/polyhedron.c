/* A constant density on a convex polyhedron. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "dim3/cells/measure.h"
#include "dim3/priors/prior.h"

static otreg_status integrate(const otr3_prior *prior, const otr3_cell *cell, void **scratch,
                              otr3_moments *moments, double *coupling)
{
    (void)scratch;
    *moments = otr3_cell_measure(cell, prior->uniform_density, coupling);
    return OTREG_OK;
}

static const otr3_prior_kind convex_kind = {.integrate = integrate};

otreg_status otreg_prior_create_polyhedron(int32_t n_points, const double *points, double density,
                                           otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(otr_check_count("n_points", n_points, 4, OTR_MAX_SITES));
    OTR_TRY(otr_check_points("points", 3, (size_t)n_points, points));
    if (density == 0) {
        return OTR_REFUSE("the prior has no mass: density is 0");
    }
    if (!otr_is_density(density)) {
        return OTR_REFUSE("density is %g, " OTR_DENSITY_RULE, density);
    }
    OTR_TRY(otr3_prior_allocate(&convex_kind, sizeof(otr3_prior), prior));
    otr3_prior *made = (otr3_prior *)*prior;
    otreg_status status = otr3_domain_init(&made->domain, "points", n_points, points);
    made->uniform_density = density;
    made->common.mass = density * made->domain.volume;
    return otr3_prior_finish(status, prior);
}
