/* A density given as a function. It is sampled once, into a cubic on each of many small triangles.
 * Cells then integrate one fixed density exactly, so their masses add up and Theta is their true
 * derivative, which a quadrature over each cell would not give. */
#include "base/error.h"
#include "base/memory.h"
#include "dim2/priors/cubic_fit.h"
#include "dim2/priors/mesh.h"
#include "dim2/priors/refinement.h"

enum { BATCH_TRIANGLES = 1024 };

typedef struct density_sampler {
    otreg_density_fn density;
    void *user;
    otr_cubic_fit fit;
    double *points; /* of one batch */
} density_sampler;

static void place_nodes(const otr_cubic_fit *fit, const otr_point corners[3], double *points)
{
    otr_point first = otr_minus(corners[1], corners[0]), second = otr_minus(corners[2], corners[0]);
    for (int node = 0; node < OTR_CUBIC_TERMS; node++) {
        const double *shares = fit->shares[node];
        points[2 * node] = corners[0].x + (shares[1] * first.x + shares[2] * second.x);
        points[2 * node + 1] = corners[0].y + (shares[1] * first.y + shares[2] * second.y);
    }
}

static otreg_status evaluate(const density_sampler *sampler, int32_t n, double *values)
{
    for (int32_t k = 0; k < n; k++) {
        values[k] = NAN; /* shows a value that the callback leaves out */
    }
    int code = sampler->density(n, sampler->points, values, sampler->user);
    if (code != 0) {
        return OTR_FAIL(OTREG_ERROR_CALLBACK, "the density callback returned %d", code);
    }
    for (int32_t k = 0; k < n; k++) {
        if (!otr_is_density(values[k])) {
            return OTR_REFUSE("density is %g at (%.15g, %.15g), " OTR_DENSITY_RULE, values[k],
                              sampler->points[2 * k], sampler->points[2 * k + 1]);
        }
    }
    return OTREG_OK;
}

static otreg_status sample(otr_mesh *mesh, const density_sampler *sampler)
{
    const otr_triangles *triangles = &mesh->elements.triangles;
    for (int32_t first = 0; first < triangles->n; first += BATCH_TRIANGLES) {
        int32_t n = triangles->n - first < BATCH_TRIANGLES ? triangles->n - first : BATCH_TRIANGLES;
        for (int32_t t = 0; t < n; t++) {
            place_nodes(&sampler->fit, triangles->items[first + t].corners,
                        &sampler->points[2 * OTR_CUBIC_TERMS * t]);
        }
        OTR_TRY(evaluate(sampler, OTR_CUBIC_TERMS * n, otr_mesh_terms(mesh, first)));
        for (int32_t t = 0; t < n; t++) {
            otr_cubic_fit_apply(&sampler->fit, otr_mesh_terms(mesh, first + t));
        }
    }
    return OTREG_OK;
}

static otreg_status build(otr_mesh *mesh, const otr_planar_prior *domain, density_sampler *sampler,
                          double spacing)
{
    OTR_TRY(otr_refine_domain(&mesh->elements.triangles, domain, spacing));
    OTR_TRY(otr_mesh_arrange(mesh, OTR_CUBIC_TERMS, "the corners of domain"));
    otr_cubic_fit_init(&sampler->fit);
    sampler->points = OTR_ALLOCATE(double, 2 * OTR_CUBIC_TERMS * BATCH_TRIANGLES);
    otreg_status status = sampler->points ? sample(mesh, sampler) : OTR_NO_MEMORY("the samples");
    free(sampler->points);
    return status == OTREG_OK ? otr_mesh_weigh(mesh) : status;
}

otreg_status otr_planar_create_function(const otreg_prior *domain, otreg_density_fn density,
                                        void *user, double spacing, otreg_prior **prior)
{
    OTR_TRY(otr_mesh_allocate(prior));
    density_sampler sampler = {.density = density, .user = user};
    return otr_planar_prior_finish(
        build((otr_mesh *)*prior, otr_as_planar(domain), &sampler, spacing), prior);
}
