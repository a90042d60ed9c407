/* A caller's mesh, with a density at its nodes or on its triangles. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "dim2/priors/mesh.h"

#include <float.h>

/* Hanging nodes are seldom exactly on their sides. An overlap is taken for such a one if it is at
 * most this share of a triangle's height, */
#define HARMLESS_OVERLAP 0x1p-16
/* or at most this share, and no more than coordinates with six digits explain. Without the bound,
 * any overlap would pass far from the origin. */
#define SLIVER_OVERLAP 0x1p-5

typedef struct mesh_input {
    int32_t n_nodes;
    const double *nodes;
    int32_t n_triangles;
    const int32_t *triangles;
    const double *density;
    bool nodal;
} mesh_input;

static otreg_status check_input(const mesh_input *input)
{
    OTR_TRY(otr_check_count("n_nodes", input->n_nodes, 3, 3 * OTR_MAX_TRIANGLES));
    OTR_TRY(otr_check_count("n_triangles", input->n_triangles, 1, OTR_MAX_TRIANGLES));
    OTR_TRY(otr_check_points("nodes", 2, (size_t)input->n_nodes, input->nodes));
    const int32_t *triangles = input->triangles;
    OTR_REQUIRE(triangles);
    for (int32_t k = 0; k < 3 * input->n_triangles; k++) {
        if (triangles[k] < 0 || triangles[k] >= input->n_nodes) {
            return OTR_REFUSE(
                "triangles[%d], in triangle %d, is %d, but the nodes count from 0 to %d", k, k / 3,
                triangles[k], input->n_nodes - 1);
        }
    }
    return otr_check_densities(input->nodal ? "nodal_density" : "triangle_density",
                               (size_t)(input->nodal ? input->n_nodes : input->n_triangles),
                               input->density);
}

/* The error of a coordinate that was written as by %g or %f. That of a float is less. */
static double six_digit_error(double x)
{
    double millionths = 1e6 * x;
    bool has_six_decimals = fabs(millionths - round(millionths)) <= FLT_EPSILON * fabs(millionths);
    return otr_max(5e-6 * fabs(x), has_six_decimals ? 5e-7 : 0);
}

/* How far a point may lie within a side, times the side's length. */
static double allowance(otr_point from, otr_point to, otr_point at, double area)
{
    otr_point side = otr_minus(to, from);
    double x = six_digit_error(at.x) + otr_max(six_digit_error(from.x), six_digit_error(to.x));
    double y = six_digit_error(at.y) + otr_max(six_digit_error(from.y), six_digit_error(to.y));
    return otr_max(HARMLESS_OVERLAP * 2 * area,
                   otr_min(SLIVER_OVERLAP * 2 * area, fabs(side.x) * y + fabs(side.y) * x));
}

/* Whether the other triangle stays behind one of this one's sides: to the rounding of doubles, or
 * with the allowance. */
static bool separates(const otr_element *triangle, const otr_element *other, bool allowing)
{
    for (int k = 0; k < 3; k++) {
        otr_point from = triangle->corners[k], to = triangle->corners[(k + 1) % 3];
        otr_point side = otr_minus(to, from);
        bool behind = true;
        for (int corner = 0; corner < 3; corner++) {
            otr_point at = other->corners[corner];
            double rounding = fabs(side.x) * (fabs(at.y) + fabs(from.y) + fabs(side.y)) +
                              fabs(side.y) * (fabs(at.x) + fabs(from.x) + fabs(side.x));
            behind &= otr_cross(side, otr_minus(at, from)) <=
                      4 * DBL_EPSILON * rounding +
                          (allowing ? allowance(from, to, at, triangle->area) : 0);
        }
        if (behind) {
            return true;
        }
    }
    return false;
}

static otreg_status check_pair(otr_mesh *mesh, const otr_element *a, const otr_element *b)
{
    if (a->number == b->number || separates(a, b, false) || separates(b, a, false)) {
        return OTREG_OK;
    }
    mesh->has_overlaps = true;
    if (separates(a, b, true) || separates(b, a, true)) {
        return OTREG_OK;
    }
    bool in_order = a->number < b->number;
    return OTR_REFUSE("the mesh intersects itself: triangles %d and %d overlap",
                      (in_order ? a : b)->number, (in_order ? b : a)->number);
}

static otreg_status check_boundary_side(otr_mesh *mesh, const otr_element *owner)
{
    const otr_frame *frame = &mesh->planar.domain.frame;
    otr_border borders[2];
    otr_region_edge edges[2];
    for (int k = 0; k < 2; k++) {
        edges[k] = (otr_region_edge){otr_to_local(frame, owner->corners[k]), &borders[k], 0};
        borders[k] =
            otr_border_left_of(frame, owner->corners[k], owner->corners[!k], edges[k].start);
    }
    otr_region segment = {2, edges, 2};
    otr_tree_search search;
    otr_tree_search_start(&search, &mesh->elements, &segment);
    while (otr_tree_search_next(&search)) {
        for (int32_t t = search.node.begin; t < search.node.end; t++) {
            OTR_TRY(check_pair(mesh, owner, &mesh->elements.triangles.items[t]));
        }
    }
    return OTREG_OK;
}

static otreg_status copy_triangles(otr_elements *triangles, const mesh_input *input)
{
    *triangles = (otr_elements){input->n_triangles, OTR_ALLOCATE(otr_element, input->n_triangles)};
    if (!triangles->items) {
        return OTR_NO_MEMORY("the triangles");
    }
    for (int32_t k = 0; k < 3 * input->n_triangles; k++) {
        triangles->items[k / 3].corners[k % 3] =
            otr_point_at(input->nodes, (size_t)input->triangles[k]);
    }
    return OTREG_OK;
}

static void copy_density(otr_mesh *mesh, const mesh_input *input)
{
    for (int32_t t = 0; t < mesh->elements.triangles.n; t++) {
        const otr_element *triangle = &mesh->elements.triangles.items[t];
        const int32_t *nodes = &input->triangles[3 * triangle->number];
        for (int k = 0; k < 3; k++) {
            int32_t node = nodes[triangle->flipped ? (3 - k) % 3 : k];
            otr_mesh_terms(mesh, t)[k] =
                otr_max(input->density[input->nodal ? node : triangle->number], 0);
        }
    }
}

static otreg_status build(otr_mesh *mesh, const mesh_input *input)
{
    OTR_TRY(copy_triangles(&mesh->elements.triangles, input));
    OTR_TRY(otr_mesh_index(mesh, OTR_LINEAR_TERMS, "nodes"));
    /* The number of triangles over a point changes only across the boundary, so overlaps reach it.
     */
    for (int32_t side = 0; side < mesh->boundary.triangles.n; side++) {
        OTR_TRY(check_boundary_side(mesh, &mesh->boundary.triangles.items[side]));
    }
    copy_density(mesh, input);
    return otr_mesh_sum_moments(mesh);
}

static otreg_status create(mesh_input input, otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(check_input(&input));
    OTR_TRY(otr_mesh_allocate(prior));
    return otr_planar_prior_finish(build((otr_mesh *)*prior, &input), prior);
}

otreg_status otreg_prior_create_mesh(int32_t n_nodes, const double *nodes, int32_t n_triangles,
                                     const int32_t *triangles, const double *nodal_density,
                                     otreg_prior **prior)
{
    return create((mesh_input){n_nodes, nodes, n_triangles, triangles, nodal_density, true}, prior);
}

otreg_status otreg_prior_create_triangles(int32_t n_nodes, const double *nodes, int32_t n_triangles,
                                          const int32_t *triangles, const double *triangle_density,
                                          otreg_prior **prior)
{
    return create((mesh_input){n_nodes, nodes, n_triangles, triangles, triangle_density, false},
                  prior);
}
