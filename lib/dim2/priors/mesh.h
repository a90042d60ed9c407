/* A density on triangles: what stands behind meshes, polygons that are not convex, and functions.
 *
 * A creation allocates one, sets the corners of its triangles, indexes it, sets its terms in the
 * triangles' new order, sums its moments, and ends with otr_planar_prior_finish(). */
#ifndef OTR_DIM2_PRIORS_MESH_H
#define OTR_DIM2_PRIORS_MESH_H

#include "dim2/priors/patch.h"
#include "dim2/priors/prior.h"
#include "dim2/shapes/box_tree.h"

typedef struct otr_mesh {
    otr_planar_prior planar;
    otr_box_tree elements;
    otr_box_tree boundary;
    int n_terms;   /* of each triangle's patch */
    double *terms; /* by triangle */
    otr_central_moments *node_moments;
    double constant_density; /* if all terms are the same; else 0 */
    bool has_overlaps;       /* slivers beyond the rounding of doubles, in which densities add */
} otr_mesh;

otreg_status otr_mesh_allocate(otreg_prior **prior);
/* Refuses triangles without any area. `name` is what messages call their corners. */
otreg_status otr_mesh_index(otr_mesh *mesh, int n_terms, const char *name);
otreg_status otr_mesh_sum_moments(otr_mesh *mesh);

/* NULL for any other kind of prior. */
const otr_mesh *otr_as_mesh(const otr_planar_prior *prior);

static inline double *otr_mesh_terms(const otr_mesh *mesh, int32_t triangle)
{
    return &mesh->terms[(size_t)triangle * (size_t)mesh->n_terms];
}

static inline otr_patch otr_mesh_patch(const otr_mesh *mesh, int32_t triangle)
{
    otr_patch patch = {.triangle = &mesh->elements.triangles.items[triangle],
                       .n_terms = mesh->n_terms,
                       .terms = otr_mesh_terms(mesh, triangle)};
    otr_element_to_local(&mesh->planar.domain.frame, patch.triangle, patch.corners);
    return patch;
}

/* For the table of its kind. */
bool otr_mesh_add_cell(otr_integral *integral);
bool otr_mesh_visit_pieces(const otr_planar_prior *prior, otr_workspace *work, otr_piece_fn visit,
                           void *context);

#endif
