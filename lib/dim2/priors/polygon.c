/* A constant density within rings: its own kind of prior if they are a convex polygon, else a mesh.
 */
#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/memory.h"
#include "dim2/priors/mesh.h"
#include "dim2/shapes/ring_sweep.h"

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

static otreg_status create_nonconvex(otr_rings *rings, double density, otreg_prior **prior)
{
    OTR_TRY(otr_mesh_allocate(prior));
    otr_mesh *mesh = (otr_mesh *)*prior;
    OTR_TRY(otr_rings_triangulate(rings, &mesh->elements.triangles));
    if (mesh->elements.triangles.n == 0) {
        return OTR_REFUSE("vertices enclose no area: each edge runs along another");
    }
    OTR_TRY(otr_mesh_index(mesh, OTR_LINEAR_TERMS, "vertices"));
    for (int32_t k = 0; k < OTR_LINEAR_TERMS * mesh->elements.triangles.n; k++) {
        mesh->terms[k] = density;
    }
    return otr_mesh_sum_moments(mesh);
}

/* For checked counts. */
static otreg_status create(int32_t n_rings, const int32_t *start, const double *vertices,
                           double density, otreg_prior **prior)
{
    OTR_TRY(otr_check_points("vertices", 2, (size_t)start[n_rings], vertices));
    if (density == 0) {
        return OTR_REFUSE("the prior has no mass: density is 0");
    }
    if (!otr_is_density(density)) {
        return OTR_REFUSE("density is %g, " OTR_DENSITY_RULE, density);
    }
    otr_domain hull;
    otr_rings rings = {0};
    otreg_status status = otr_domain_init(&hull, "vertices", start[n_rings], vertices);
    if (status == OTREG_OK) {
        status = otr_rings_init(&rings, n_rings, start, vertices);
    }
    if (status == OTREG_OK) {
        status = otr_rings_are_hull(&rings, &hull) ? create_convex(&hull, density, prior)
                                                   : create_nonconvex(&rings, density, prior);
    }
    otr_domain_release(&hull);
    otr_rings_release(&rings);
    return otr_planar_prior_finish(status, prior);
}

otreg_status otreg_prior_create_polygon(int32_t n_vertices, const double *vertices, double density,
                                        otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(otr_check_count("n_vertices", n_vertices, 3, OTR_MAX_SIDES));
    return create(1, (int32_t[]){0, n_vertices}, vertices, density, prior);
}

otreg_status otreg_prior_create_rings(int32_t n_rings, const int32_t *ring_start,
                                      const double *vertices, double density, otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(otr_check_count("n_rings", n_rings, 1, OTR_MAX_SIDES / 3));
    OTR_REQUIRE(ring_start);
    if (ring_start[0] != 0) {
        return OTR_REFUSE("ring_start[0] is %d, but must be 0", ring_start[0]);
    }
    for (int32_t k = 1; k <= n_rings; k++) {
        if (ring_start[k] < ring_start[k - 1] + 3 || ring_start[k] > OTR_MAX_SIDES) {
            return OTR_REFUSE("ring_start[%d] is %d after %d, but ring %d needs at least 3 "
                              "vertices, and all may have %d",
                              k, ring_start[k], ring_start[k - 1], k - 1, OTR_MAX_SIDES);
        }
    }
    return create(n_rings, ring_start, vertices, density, prior);
}
