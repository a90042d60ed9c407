#include "dim3/priors/density.h"

#include "base/simd.h"

/* With r the densities at the corners x, the integrals of products of barycentric coordinates give
 *     mass = V R / 4,  first = V (R S + P) / 20,  second = V (R S.S + 2 S.P + R Q + 2 W) / 120,
 * where R, S, P, Q and W are the sums of r, x, r x, x.x and r x.x. */
OTR3_INLINE otr3_moments integrate_linear(const otr3_density *density, const otr3_cones *cones)
{
    otr3_sample *vertices = cones->vertices;
    for (otr3_sample *vertex = vertices; vertex < vertices + cones->n_vertices; vertex++) {
        vertex->value = density->floor;
        if (density->n_terms > 0) {
            const double *terms = density->terms;
            vertex->value += otr3_total(vertex->barycentric *
                                        (otr3_quad){terms[0], terms[1], terms[2], terms[3]})[0];
        }
        vertex->weighted = vertex->value * vertex->at;
    }
    double mass = 0;
    otr3_quad first = otr3_splat(0), twice = first, products = first;
    for (otr3_cone *cone = cones->items; cone < cones->items + cones->n; cone++) {
        const otr3_sample *a = &vertices[cone->corner[0]], *b = &vertices[cone->corner[1]];
        const otr3_sample *c = &vertices[cone->corner[2]];
        double base = a->value + b->value + c->value,
               weight = cone->mass * (base + vertices->value);
        otr3_quad sum = a->at + b->at + c->at;
        otr3_quad weighted = cone->mass * (a->weighted + b->weighted + c->weighted);
        otr3_quad once = weight * sum + weighted;
        mass += weight;
        first += once;
        twice += once + weighted;
        products += sum * (once + weighted);
        cone->coupling *= base * (1.0 / 3);
    }
    return (otr3_moments){mass / 4, otr3_scaled((otr3_point){first[0], first[1], first[2]}, 0.05),
                          (products[0] + products[1] + products[2] + twice[3]) * (1.0 / 120)};
}

/* Four points of a quadrature rule: the barycentric coordinates of each, and its weight. */
typedef struct rule_block {
    otr3_quad corner[4], weight;
} rule_block;

/* Walkington's 14 points, which integrate degree 5 over a tetrahedron. */
#define INNER 0.31088591926330060980
#define OUTER 0.092735250310891226402
#define NEAR 0.045503704125649649492
#define FAR (0.5 - NEAR)
#define INNER_WEIGHT (6 * 0.018781320953002641800)
#define OUTER_WEIGHT (6 * 0.012248840519393658257)
#define EDGE_WEIGHT (6 * 0.0070910034628469110730)
#define ORBIT(a, weight)                                                                           \
    {                                                                                              \
        {{1 - 3 * (a), a, a, a},                                                                   \
         {a, 1 - 3 * (a), a, a},                                                                   \
         {a, a, 1 - 3 * (a), a},                                                                   \
         {a, a, a, 1 - 3 * (a)}},                                                                  \
        {                                                                                          \
            weight, weight, weight, weight                                                         \
        }                                                                                          \
    }

static const rule_block volume_rule[4] = {
    ORBIT(INNER, INNER_WEIGHT),
    ORBIT(OUTER, OUTER_WEIGHT),
    {{{FAR, FAR, FAR}, {FAR, NEAR, NEAR}, {NEAR, FAR, NEAR}, {NEAR, NEAR, FAR}},
     {EDGE_WEIGHT, EDGE_WEIGHT, EDGE_WEIGHT}},
    {{{NEAR, NEAR, NEAR}, {NEAR, FAR, FAR}, {FAR, NEAR, FAR}, {FAR, FAR, NEAR}},
     {EDGE_WEIGHT, EDGE_WEIGHT, EDGE_WEIGHT}}};

/* The corners, the centre and the midpoints of a triangle, which integrate degree 3. */
static const rule_block area_rule[2] = {
    {{{1, 0, 0, 1.0 / 3}, {0, 1, 0, 1.0 / 3}, {0, 0, 1, 1.0 / 3}}, {0.05, 0.05, 0.05, 0.45}},
    {{{0, 0.5, 0.5}, {0.5, 0, 0.5}, {0.5, 0.5, 0}}, {2.0 / 15, 2.0 / 15, 2.0 / 15}}};

/* The density at the points, times their weights. */
OTR3_INLINE otr3_quad sample_cubic(const otr3_density *density, const rule_block *rule,
                                   const otr3_sample *const corner[4])
{
    otr3_quad l[4], sum = otr3_splat(density->floor);
    for (int i = 0; i < 4; i++) {
        l[i] = rule->corner[0] * corner[0]->barycentric[i] +
               rule->corner[1] * corner[1]->barycentric[i] +
               rule->corner[2] * corner[2]->barycentric[i] +
               rule->corner[3] * corner[3]->barycentric[i];
    }
    const double *c = density->terms;
    otr3_quad from_0 = l[0] * (l[0] * c[0] + l[1] * c[1] + l[2] * c[2] + l[3] * c[3]) +
                       l[1] * (l[1] * c[4] + l[2] * c[5] + l[3] * c[6]) +
                       l[2] * (l[2] * c[7] + l[3] * c[8]) + l[3] * (l[3] * c[9]);
    otr3_quad from_1 = l[1] * (l[1] * c[10] + l[2] * c[11] + l[3] * c[12]) +
                       l[2] * (l[2] * c[13] + l[3] * c[14]) + l[3] * (l[3] * c[15]);
    otr3_quad from_2 = l[2] * (l[2] * c[16] + l[3] * c[17]) + l[3] * (l[3] * c[18]);
    sum += l[0] * from_0 + l[1] * from_1 + l[2] * from_2 + l[3] * (l[3] * (l[3] * c[19]));
    return rule->weight * sum;
}

OTR3_INLINE otr3_quad interpolate(const rule_block *rule, const otr3_sample *const corner[4],
                                  int axis)
{
    return rule->corner[0] * corner[0]->at[axis] + rule->corner[1] * corner[1]->at[axis] +
           rule->corner[2] * corner[2]->at[axis];
}

OTR3_INLINE otr3_moments integrate_cubic(const otr3_density *density, const otr3_cones *cones)
{
    const otr3_sample *vertices = cones->vertices;
    otr3_quad mass = otr3_splat(0), second = mass;
    otr3_quad_point first = {mass, mass, mass};
    for (otr3_cone *cone = cones->items; cone < cones->items + cones->n; cone++) {
        const otr3_sample *const corner[4] = {&vertices[cone->corner[0]],
                                              &vertices[cone->corner[1]],
                                              &vertices[cone->corner[2]], vertices};
        for (const rule_block *rule = volume_rule; cone->mass != 0 && rule < volume_rule + 4;
             rule++) {
            otr3_quad part = cone->mass * sample_cubic(density, rule, corner);
            otr3_quad_point at = {interpolate(rule, corner, 0), interpolate(rule, corner, 1),
                                  interpolate(rule, corner, 2)};
            mass += part;
            first = otr3_quad_plus(first, otr3_quad_scaled(at, part));
            second += part * otr3_quad_dot(at, at);
        }
        if (cone->coupling != 0) {
            cone->coupling *= otr3_total(sample_cubic(density, &area_rule[0], corner) +
                                         sample_cubic(density, &area_rule[1], corner))[0];
        }
    }
    return (otr3_moments){otr3_total(mass)[0],
                          {otr3_total(first.x)[0], otr3_total(first.y)[0], otr3_total(first.z)[0]},
                          otr3_total(second)[0]};
}

OTR3_INLINE otr3_moments integrate(const otr3_density *density, const otr3_cones *cones)
{
    return density->n_terms == OTR3_CUBIC_TERMS ? integrate_cubic(density, cones)
                                                : integrate_linear(density, cones);
}

OTR_WIDE static otr3_moments integrate_wide(const otr3_density *density, const otr3_cones *cones)
{
    return integrate(density, cones);
}

otr3_moments otr3_integrate_cones(const otr3_density *density, const otr3_cones *cones, bool wide)
{
    return wide ? integrate_wide(density, cones) : integrate(density, cones);
}

otr3_moments otr3_integrate_simplex(const otr3_density *density, const otr3_simplex *simplex)
{
    otr3_sample vertices[4];
    for (int k = 0; k < 4; k++) {
        otr3_point at = otr3_minus(otr3_lane(simplex->corners, k), otr3_lane(simplex->corners, 0));
        vertices[k].at = (otr3_quad){at.x, at.y, at.z, otr3_dot(at, at)};
        vertices[k].barycentric = (otr3_quad){k == 0, k == 1, k == 2, k == 3};
    }
    otr3_cone whole = {{1, 2, 3}, 0, density->maximum * simplex->volume, 0};
    return otr3_integrate_cones(density, &(otr3_cones){4, 1, vertices, &whole}, otr_cpu_is_wide());
}
