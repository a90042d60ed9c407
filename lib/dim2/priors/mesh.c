#include "dim2/priors/mesh.h"

#include "base/error.h"
#include "base/memory.h"

static void release(otr_planar_prior *prior)
{
    otr_mesh *mesh = (otr_mesh *)prior;
    otr_box_tree_release(&mesh->elements);
    otr_box_tree_release(&mesh->boundary);
    free(mesh->terms);
    free(mesh->node_moments);
}

static const otr_prior_kind mesh_kind = {otr_mesh_add_cell, otr_mesh_visit_pieces, release};

otreg_status otr_mesh_allocate(otreg_prior **prior)
{
    return otr_planar_prior_allocate(&mesh_kind, sizeof(otr_mesh), prior);
}

const otr_mesh *otr_as_mesh(const otr_planar_prior *prior)
{
    return prior->kind == &mesh_kind ? (const otr_mesh *)prior : NULL;
}

/* Every corner of the hull starts a side of the boundary. */
static otreg_status find_hull(otr_domain *hull, const otr_elements *boundary, const char *name)
{
    double *starts = OTR_ALLOCATE(double, 2 * (size_t)boundary->n);
    if (!starts) {
        return OTR_NO_MEMORY("the mesh's hull");
    }
    for (size_t k = 0; k < (size_t)boundary->n; k++) {
        starts[2 * k] = boundary->items[k].corners[0].x;
        starts[2 * k + 1] = boundary->items[k].corners[0].y;
    }
    otreg_status status = otr_domain_init(hull, name, boundary->n, starts);
    free(starts);
    return status;
}

otreg_status otr_mesh_index(otr_mesh *mesh, int n_terms, const char *name)
{
    otr_elements *triangles = &mesh->elements.triangles;
    otr_elements_orient(triangles);
    if (triangles->n == 0) {
        return OTR_REFUSE(
            "the mesh has no area: from triangle 0 on, each has its corners on one line");
    }
    OTR_TRY(otr_elements_find_boundary(triangles, &mesh->boundary.triangles));
    OTR_TRY(find_hull(&mesh->planar.domain, &mesh->boundary.triangles, name));
    OTR_TRY(otr_box_tree_build(&mesh->elements, &mesh->planar.domain.frame, false));
    OTR_TRY(otr_box_tree_build(&mesh->boundary, &mesh->planar.domain.frame, true));
    mesh->n_terms = n_terms;
    mesh->terms = OTR_ALLOCATE(double, (size_t)n_terms *(size_t)triangles->n);
    return mesh->terms ? OTREG_OK : OTR_NO_MEMORY("the mesh's density");
}

static otr_central_moments sum_node(otr_mesh *mesh, otr_tree_node node)
{
    otr_central_moments sum = {0};
    if (otr_is_leaf(node)) {
        for (int32_t triangle = node.begin; triangle < node.end; triangle++) {
            otr_patch patch = otr_mesh_patch(mesh, triangle);
            otr_point pivot = patch.corners[0];
            sum = otr_joined(sum, otr_centred(otr_patch_moments(&patch, pivot), pivot));
        }
    } else {
        sum = sum_node(mesh, otr_tree_child(node, 0));
        sum = otr_joined(sum, sum_node(mesh, otr_tree_child(node, 1)));
    }
    mesh->node_moments[node.index] = sum;
    return sum;
}

otreg_status otr_mesh_sum_moments(otr_mesh *mesh)
{
    mesh->node_moments = OTR_ALLOCATE(otr_central_moments, mesh->elements.n_nodes);
    if (!mesh->node_moments) {
        return OTR_NO_MEMORY("the mesh's masses");
    }
    mesh->planar.common.mass = sum_node(mesh, otr_tree_root(mesh->elements.triangles.n)).mass;
    const double *term = mesh->terms, *end = otr_mesh_terms(mesh, mesh->elements.triangles.n);
    while (term < end && *term == mesh->terms[0]) {
        term++;
    }
    mesh->constant_density = term == end ? mesh->terms[0] : 0;
    return OTREG_OK;
}
