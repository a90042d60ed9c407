/* A constant density on a polygon: its own kind of prior if it is convex, else a mesh. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/memory.h"
#include "dim2/priors/mesh.h"
#include "dim2/shapes/outline.h"

/* Takes the hull, and leaves it zeroed. */
static otreg_status create_convex(otr_domain *hull, double density, otreg_prior **prior)
{
    static const otr_prior_kind convex_kind = {NULL, NULL, NULL};
    OTR_TRY(otr_planar_prior_allocate(&convex_kind, sizeof(otr_planar_prior), prior));
    otr_planar_prior *made = (otr_planar_prior *)*prior;
    made->domain = *hull;
    made->uniform_density = density;
    (*prior)->mass = density * hull->area;
    *hull = (otr_domain){0};
    return OTREG_OK;
}

static otreg_status create_nonconvex(const otr_outline *outline, double density,
                                     otreg_prior **prior)
{
    OTR_TRY(otr_mesh_allocate(prior));
    otr_mesh *mesh = (otr_mesh *)*prior;
    OTR_TRY(otr_outline_triangulate(outline, &mesh->elements.triangles));
    OTR_TRY(otr_mesh_index(mesh, OTR_LINEAR_TERMS, "vertices"));
    for (int32_t k = 0; k < OTR_LINEAR_TERMS * mesh->elements.triangles.n; k++) {
        mesh->terms[k] = density;
    }
    return otr_mesh_sum_moments(mesh);
}

otreg_status otreg_prior_create_polygon(int32_t n_vertices, const double *vertices, double density,
                                        otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(otr_check_count("n_vertices", n_vertices, 3, OTR_MAX_SIDES));
    OTR_TRY(otr_check_points("vertices", 2, (size_t)n_vertices, vertices));
    if (density == 0) {
        return OTR_REFUSE("the prior has no mass: density is 0");
    }
    if (!otr_is_density(density)) {
        return OTR_REFUSE("density is %g, " OTR_DENSITY_RULE, density);
    }
    otr_domain hull;
    otr_outline outline = {0};
    otreg_status status = otr_domain_init(&hull, "vertices", n_vertices, vertices);
    if (status == OTREG_OK) {
        status = otr_outline_init(&outline, n_vertices, vertices);
    }
    if (status == OTREG_OK) {
        status = otr_outline_is_hull(&outline, &hull) ? create_convex(&hull, density, prior)
                                                      : create_nonconvex(&outline, density, prior);
    }
    otr_domain_release(&hull);
    free(outline.corners);
    return otr_planar_prior_finish(status, prior);
}
