/* A density given as a function. It is sampled once, into a cubic on each of many small triangles.
 * Cells then integrate one fixed density exactly, so their masses add up and Theta is their true
 * derivative, which a quadrature over each cell would not give. */
#include "base/error.h"
#include "base/memory.h"
#include "prior/cubic_fit.h"
#include "prior/mesh.h"

#include <float.h>

enum {
    MAX_TRIANGLES = 20000000,
    DEFAULT_DIVISIONS = 64, /* of the domain's diagonal */
    BATCH_TRIANGLES = 1024
};

/* Counts the fine triangles, and stores them if there is room for them. */
typedef struct triangle_refiner {
    double spacing;
    otr_triangles *fine;
} triangle_refiner;

/* Bisects the longest side. Whether and where a side is cut depends on that side alone, so the
 * fine triangles fit together as well as the coarse ones did. */
static void refine(const triangle_refiner *refiner, otr_point a, otr_point b, otr_point c)
{
    otr_triangles *fine = refiner->fine;
    double ab = otr_length(otr_minus(a, b));
    if (ab < otr_length(otr_minus(b, c)) || ab < otr_length(otr_minus(c, a))) {
        refine(refiner, b, c, a);
    } else if (ab <= refiner->spacing) {
        if (fine->items) {
            fine->items[fine->n] = (otr_triangle){.corners = {a, b, c}};
        }
        fine->n++;
    } else if (fine->n <= MAX_TRIANGLES) {
        otr_point middle = otr_scaled(otr_plus(a, b), 0.5);
        refine(refiner, a, middle, c);
        refine(refiner, middle, b, c);
    }
}

/* Halving the run of corners, unlike a fan, makes few long triangles. */
static void refine_convex(const triangle_refiner *refiner, const otr_point *corners, int32_t first,
                          int32_t last)
{
    if (last - first >= 2) {
        int32_t middle = first + (last - first) / 2;
        refine(refiner, corners[first], corners[middle], corners[last]);
        refine_convex(refiner, corners, first, middle);
        refine_convex(refiner, corners, middle, last);
    }
}

static void refine_domain(const triangle_refiner *refiner, const otreg_prior *domain)
{
    const otr_mesh *mesh = otr_as_mesh(domain);
    if (!mesh) {
        refine_convex(refiner, domain->domain.corners, 0, domain->domain.n_sides - 1);
        return;
    }
    for (int32_t t = 0; t < mesh->elements.triangles.n; t++) {
        const otr_point *corners = mesh->elements.triangles.items[t].corners;
        refine(refiner, corners[0], corners[1], corners[2]);
    }
}

static double area_of(const otreg_prior *domain)
{
    const otr_mesh *mesh = otr_as_mesh(domain);
    double area = mesh ? 0 : domain->domain.area;
    for (int32_t t = 0; mesh && t < mesh->elements.triangles.n; t++) {
        area += mesh->elements.triangles.items[t].area;
    }
    return area;
}

static otreg_status cover_domain(otr_triangles *fine, const otreg_prior *domain, double spacing)
{
    const otr_frame *frame = &domain->domain.frame;
    double diagonal = otr_length(frame->extent);
    /* A shorter side might have no double between its ends. */
    double finest = 16 * DBL_EPSILON * (otr_length(frame->origin) + diagonal);
    triangle_refiner refiner = {
        otr_max(spacing > 0 ? spacing : diagonal / DEFAULT_DIVISIONS, finest), fine};
    double largest_area = sqrt(3) / 4 * refiner.spacing * refiner.spacing;
    bool may_fit = area_of(domain) <= MAX_TRIANGLES * largest_area;
    if (may_fit) {
        refine_domain(&refiner, domain);
    }
    if (!may_fit || fine->n > MAX_TRIANGLES) {
        return OTR_REFUSE("spacing is %g, which takes more than the limit of %d triangles", spacing,
                          MAX_TRIANGLES);
    }
    *fine = (otr_triangles){0, OTR_ALLOCATE(otr_triangle, fine->n)};
    if (!fine->items) {
        return OTR_NO_MEMORY("the triangles");
    }
    refine_domain(&refiner, domain);
    return OTREG_OK;
}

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

static otreg_status build(otr_mesh *mesh, const otreg_prior *domain, density_sampler *sampler,
                          double spacing)
{
    OTR_TRY(cover_domain(&mesh->elements.triangles, domain, spacing));
    OTR_TRY(otr_mesh_arrange(mesh, OTR_CUBIC_TERMS, "the corners of domain"));
    otr_cubic_fit_init(&sampler->fit);
    sampler->points = OTR_ALLOCATE(double, 2 * OTR_CUBIC_TERMS * BATCH_TRIANGLES);
    otreg_status status = sampler->points ? sample(mesh, sampler) : OTR_NO_MEMORY("the samples");
    free(sampler->points);
    return status == OTREG_OK ? otr_mesh_weigh(mesh) : status;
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
    OTR_TRY(otr_mesh_allocate(prior));
    density_sampler sampler = {.density = density, .user = user};
    return otr_prior_finish(build((otr_mesh *)*prior, domain, &sampler, spacing), prior);
}
