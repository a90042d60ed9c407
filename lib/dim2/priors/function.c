/* A density given as a function. It is sampled once, into a cubic on each of many small triangles.
 * Cells then integrate one fixed density exactly, so their masses add up and Theta is their true
 * derivative, which a quadrature over each cell would not give. */
#include "base/error.h"
#include "base/memory.h"
#include "diagram/sampler.h"
#include "dim2/priors/mesh.h"
#include "dim2/priors/refinement.h"

enum { BATCH_TRIANGLES = 1024 }; /* of one call of the density, whose points then fit the cache */

/* The powers of the three barycentric coordinates in each term of otr_cubic_at(). */
static const int cubic_powers[OTR_CUBIC_TERMS][3] = {{3, 0, 0}, {0, 3, 0}, {0, 0, 3}, {2, 1, 0},
                                                     {2, 0, 1}, {1, 2, 0}, {0, 2, 1}, {1, 0, 2},
                                                     {0, 1, 2}, {1, 1, 1}};

/* The nodes have the barycentric coordinates (3 i + 1) / 12 for the powers i of each cubic term:
 * the usual lattice, drawn in from the sides, so that a density may jump or be undefined there. */
typedef struct cubic_fit {
    double barycentric[OTR_CUBIC_TERMS][3];         /* where each value is taken */
    double basis[OTR_CUBIC_TERMS][OTR_CUBIC_TERMS]; /* the terms that each value contributes */
} cubic_fit;

/* A node's Lagrange polynomial is the product of three affine factors. This lists their values at
 * the triangle's corners. */
static void list_factors(const int powers[3], double factors[3][3])
{
    int n_factors = 0;
    for (int coordinate = 0; coordinate < 3; coordinate++) {
        for (int m = 0; m < powers[coordinate]; m++, n_factors++) {
            for (int corner = 0; corner < 3; corner++) {
                double lattice = (12.0 * (corner == coordinate) - 1) / 3;
                factors[n_factors][corner] = (lattice - m) / (m + 1);
            }
        }
    }
}

/* A Bernstein coefficient is the mean product over all ways to deal its corners to the factors. */
static double product_term(double factors[3][3], const int powers[3])
{
    double sum = 0;
    int n_ways = 0;
    for (int way = 0; way < 27; way++) {
        int a = way % 3, b = way / 3 % 3, c = way / 9;
        if ((a == 0) + (b == 0) + (c == 0) == powers[0] &&
            (a == 1) + (b == 1) + (c == 1) == powers[1]) {
            sum += factors[0][a] * factors[1][b] * factors[2][c];
            n_ways++;
        }
    }
    return sum / n_ways;
}

static void init_fit(cubic_fit *fit)
{
    for (int node = 0; node < OTR_CUBIC_TERMS; node++) {
        double factors[3][3] = {{0}};
        list_factors(cubic_powers[node], factors);
        for (int term = 0; term < OTR_CUBIC_TERMS; term++) {
            fit->basis[node][term] = product_term(factors, cubic_powers[term]);
        }
        for (int k = 0; k < 3; k++) {
            fit->barycentric[node][k] = (3.0 * cubic_powers[node][k] + 1) / 12;
        }
    }
}

/* Replaces ten values, none negative, by the terms of their patch. */
static void apply_fit(const cubic_fit *fit, double values[OTR_CUBIC_TERMS])
{
    /* In differences from one value, so that a constant stays exactly that. */
    double base = values[0], rises[OTR_CUBIC_TERMS], total = 0, least = INFINITY;
    for (int term = 0; term < OTR_CUBIC_TERMS; term++) {
        rises[term] = 0;
        for (int node = 1; node < OTR_CUBIC_TERMS; node++) {
            rises[term] += (values[node] - base) * fit->basis[node][term];
        }
        total += rises[term];
        least = otr_min(least, base + rises[term]);
    }
    /* The mean of the terms is the mean of the cubic. Drawing them towards it until none is
     * negative keeps the triangle's mass (Zhang and Shu, J. Comput. Phys. 229, 2010). */
    double mean = otr_max(base + total / OTR_CUBIC_TERMS, 0);
    double kept = least < 0 ? mean / (mean - least) : 1;
    for (int term = 0; term < OTR_CUBIC_TERMS; term++) {
        values[term] = otr_max((1 - kept) * mean + kept * (base + rises[term]), 0);
    }
}

typedef struct density_sampler {
    otr_sampler values;
    cubic_fit fit;
    double *points; /* of one batch */
} density_sampler;

static void place_nodes(const cubic_fit *fit, const otr_point corners[3], double *points)
{
    otr_point first = otr_minus(corners[1], corners[0]), second = otr_minus(corners[2], corners[0]);
    for (int node = 0; node < OTR_CUBIC_TERMS; node++) {
        const double *barycentric = fit->barycentric[node];
        points[2 * node] = corners[0].x + (barycentric[1] * first.x + barycentric[2] * second.x);
        points[2 * node + 1] =
            corners[0].y + (barycentric[1] * first.y + barycentric[2] * second.y);
    }
}

static otreg_status sample(otr_mesh *mesh, density_sampler *sampler)
{
    const otr_elements *triangles = &mesh->elements.triangles;
    for (int32_t first = 0; first < triangles->n; first += BATCH_TRIANGLES) {
        int32_t n = triangles->n - first < BATCH_TRIANGLES ? triangles->n - first : BATCH_TRIANGLES;
        for (int32_t t = 0; t < n; t++) {
            place_nodes(&sampler->fit, triangles->items[first + t].corners,
                        &sampler->points[2 * OTR_CUBIC_TERMS * t]);
        }
        OTR_TRY(otr_sample(&sampler->values, OTR_CUBIC_TERMS * n, sampler->points,
                           otr_mesh_terms(mesh, first)));
        for (int32_t t = 0; t < n; t++) {
            apply_fit(&sampler->fit, otr_mesh_terms(mesh, first + t));
        }
    }
    return otr_sampler_finish(&sampler->values);
}

static otreg_status build(otr_mesh *mesh, const otr_planar_prior *domain, density_sampler *sampler,
                          double spacing)
{
    OTR_TRY(otr_refine_domain(&mesh->elements.triangles, domain, spacing));
    OTR_TRY(otr_mesh_index(mesh, OTR_CUBIC_TERMS, "the corners of domain"));
    init_fit(&sampler->fit);
    sampler->points = OTR_ALLOCATE(double, 2 * OTR_CUBIC_TERMS * BATCH_TRIANGLES);
    otreg_status status = sampler->points ? sample(mesh, sampler) : OTR_NO_MEMORY("the samples");
    free(sampler->points);
    return status == OTREG_OK ? otr_mesh_sum_moments(mesh) : status;
}

otreg_status otr_planar_create_function(const otreg_prior *domain, otreg_density_fn density,
                                        void *user, double spacing, otreg_prior **prior)
{
    OTR_TRY(otr_mesh_allocate(prior));
    density_sampler sampler = {.values = {.density = density, .user = user, .dimension = 2}};
    return otr_planar_prior_finish(
        build((otr_mesh *)*prior, otr_as_planar(domain), &sampler, spacing), prior);
}
