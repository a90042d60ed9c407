/* A density given as a function. As in the plane it is sampled once, into a cubic on each of many
 * small tetrahedra, which cells then integrate exactly. */
#include "base/error.h"
#include "base/memory.h"
#include "diagram/sampler.h"
#include "dim3/priors/cubic_fit.h"
#include "dim3/priors/mesh.h"
#include "dim3/priors/refinement.h"

/* Of one call of the density, whose points then fit the cache. */
enum { BATCH_SIMPLICES = 512, BATCH_POINTS = BATCH_SIMPLICES * OTR3_CUBIC_TERMS };

typedef struct sample_batch {
    otr3_cubic_fit fit;
    double points[3 * BATCH_POINTS], values[BATCH_POINTS];
} sample_batch;

static void place_nodes(const otr3_cubic_fit *fit, const otr3_simplex *simplex, double *points)
{
    const otr3_point first = otr3_lane(simplex->corners, 0);
    for (size_t node = 0; node < OTR3_CUBIC_TERMS; node++) {
        otr3_point way = {0};
        for (int k = 1; k < 4; k++) {
            otr3_point edge = otr3_minus(otr3_lane(simplex->corners, k), first);
            way = otr3_plus(way, otr3_scaled(edge, fit->nodes[node][k]));
        }
        otr3_put_point(points, node, otr3_plus(first, way));
    }
}

static otreg_status sample(otr3_mesh_prior *mesh, otr_sampler *sampler, sample_batch *batch)
{
    const otr3_simplices *simplices = &mesh->simplices;
    for (int32_t first = 0; first < simplices->n; first += BATCH_SIMPLICES) {
        int32_t n = simplices->n - first < BATCH_SIMPLICES ? simplices->n - first : BATCH_SIMPLICES;
        for (int32_t t = 0; t < n; t++) {
            place_nodes(&batch->fit, &simplices->items[first + t],
                        &batch->points[3 * OTR3_CUBIC_TERMS * t]);
        }
        OTR_TRY(otr_sample(sampler, OTR3_CUBIC_TERMS * n, batch->points, batch->values));
        for (int32_t t = 0; t < n; t++) {
            double coefficients[OTR3_CUBIC_TERMS];
            otr3_cubic_fit_apply(&batch->fit, &batch->values[OTR3_CUBIC_TERMS * t], coefficients);
            otr3_mesh_prior_set_density(mesh, first + t, coefficients);
        }
    }
    otr3_mesh_prior_weigh(mesh);
    return otr_sampler_finish(sampler);
}

static otreg_status build(otr3_mesh_prior *mesh, const otr3_prior *domain, otr_sampler sampler,
                          double spacing)
{
    const otr3_domain *hull = &domain->domain;
    OTR_TRY(otr3_refine_domain(&mesh->simplices, domain, spacing));
    OTR_TRY(otr3_domain_init(&mesh->base.domain, "the corners of domain", 3 * hull->n_triangles,
                             hull->triangles));
    OTR_TRY(otr3_mesh_prior_arrange(mesh, OTR3_CUBIC_TERMS));
    sample_batch *batch = OTR_ALLOCATE(sample_batch, 1);
    if (!batch) {
        return OTR_NO_MEMORY("the samples");
    }
    otr3_cubic_fit_init(&batch->fit);
    otreg_status status = sample(mesh, &sampler, batch);
    free(batch);
    return status;
}

otreg_status otr3_create_function(const otreg_prior *domain, otreg_density_fn density, void *user,
                                  double spacing, otreg_prior **prior)
{
    OTR_TRY(otr3_mesh_prior_allocate(prior));
    const otr_sampler sampler = {.density = density, .user = user, .dimension = 3};
    return otr3_prior_finish(
        build((otr3_mesh_prior *)*prior, otr3_as_prior(domain), sampler, spacing), prior);
}
