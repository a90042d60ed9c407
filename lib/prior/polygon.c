/* A constant density on a polygon. */
#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "geometry/outline.h"
#include "prior/prior.h"

static otreg_status integrate(const otreg_prior *prior, const otr_cell *cell, void **scratch,
                              otr_moments *moments, double *edge_mass)
{
    (void)scratch;
    (void)edge_mass;
    double density = prior->uniform_density;
    otr_moments unit = otr_cell_moments(cell);
    *moments =
        (otr_moments){density * unit.mass, otr_scaled(unit.first, density), density * unit.second};
    return OTREG_OK;
}

static otreg_status visit_pieces(const otreg_prior *prior, const otr_cell *cell, void **scratch,
                                 otr_piece_fn visit, void *context)
{
    (void)prior;
    (void)scratch;
    otr_point *corners = OTR_ALLOCATE(otr_point, cell->n_edges);
    if (!corners) {
        return OTREG_ERROR_MEMORY;
    }
    for (int32_t k = 0; k < cell->n_edges; k++) {
        corners[k] = cell->edges[k].start;
    }
    visit(context, cell->n_edges, corners);
    free(corners);
    return OTREG_OK;
}

static void release(otreg_prior *prior)
{
    (void)prior;
}

static const otr_prior_kind convex_kind = {integrate, visit_pieces, free, release};

static otreg_status check_convex(const otr_domain *hull, int32_t n, const double *vertices)
{
    otr_outline outline;
    otreg_status status = otr_outline_init(&outline, n, vertices);
    if (status == OTREG_OK && !otr_outline_is_hull(&outline, hull)) {
        status = OTR_REFUSE("the polygon is not convex");
    }
    free(outline.corners);
    return status;
}

otreg_status otreg_prior_create_polygon(int32_t n_vertices, const double *vertices, double density,
                                        otreg_prior **prior)
{
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(otr_check_count("n_vertices", n_vertices, 3, OTR_MAX_SIDES));
    OTR_TRY(otr_check_points("vertices", (size_t)n_vertices, vertices));
    if (!(density > 0 && density <= OTR_MAX_DENSITY)) {
        return OTR_REFUSE("density is %g, but must be positive and at most %g", density,
                          OTR_MAX_DENSITY);
    }
    OTR_TRY(otr_prior_allocate(&convex_kind, sizeof **prior, prior));
    otreg_status status = otr_domain_init(&(*prior)->domain, "vertices", n_vertices, vertices);
    if (status == OTREG_OK) {
        status = check_convex(&(*prior)->domain, n_vertices, vertices);
    }
    (*prior)->uniform_density = density;
    (*prior)->mass = density * (*prior)->domain.area;
    return otr_prior_finish(status, prior);
}
