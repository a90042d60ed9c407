/* Priors on the caller's tetrahedral mesh. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "dim3/priors/mesh.h"
#include "dim3/shapes/boundary.h"

/* Faces are numbered in 32 bits. */
#define MOST_TETRAHEDRA 250000000

typedef struct mesh_input {
    int32_t n_nodes, n_tetrahedra;
    const double *nodes;
    const int32_t *tetrahedra;
    const double *density;
    bool is_nodal;
} mesh_input;

static otreg_status check(const mesh_input *input)
{
    const int32_t *tetrahedra = input->tetrahedra;
    OTR_TRY(otr_check_count("n_nodes", input->n_nodes, 4, INT32_MAX));
    OTR_TRY(otr_check_count("n_tetrahedra", input->n_tetrahedra, 1, MOST_TETRAHEDRA));
    OTR_TRY(otr_check_points("nodes", 3, (size_t)input->n_nodes, input->nodes));
    OTR_REQUIRE(tetrahedra);
    for (int32_t k = 0; k < 4 * input->n_tetrahedra; k++) {
        if (tetrahedra[k] < 0 || tetrahedra[k] >= input->n_nodes) {
            return OTR_REFUSE("tetrahedron %d has the node %d, but the nodes run from 0 to %d",
                              k / 4, tetrahedra[k], input->n_nodes - 1);
        }
    }
    return input->is_nodal
               ? otr_check_densities("nodal_density", (size_t)input->n_nodes, input->density)
               : otr_check_densities("tetrahedron_density", (size_t)input->n_tetrahedra,
                                     input->density);
}

static otreg_status copy_tetrahedra(otr3_simplices *simplices, const mesh_input *input)
{
    simplices->items = OTR_ALLOCATE(otr3_simplex, input->n_tetrahedra);
    if (!simplices->items) {
        return OTR_NO_MEMORY("the tetrahedra");
    }
    for (int32_t t = 0; t < input->n_tetrahedra; t++) {
        otr3_simplex *own = &simplices->items[simplices->n];
        *own = (otr3_simplex){.source = t};
        for (int k = 0; k < 4; k++) {
            own->node[k] = input->tetrahedra[4 * t + k];
            otr3_set_lane(&own->corners, k, otr3_point_at(input->nodes, (size_t)own->node[k]));
        }
        otr3_simplices_accept(simplices);
    }
    return simplices->n > 0 ? OTREG_OK : OTR_REFUSE("the tetrahedra have no volume");
}

static otreg_status build(otr3_mesh_prior *mesh, const mesh_input *input)
{
    otr3_simplices *simplices = &mesh->simplices;
    OTR_TRY(copy_tetrahedra(simplices, input));
    OTR_TRY(otr3_find_boundary(simplices));
    OTR_TRY(otr3_enclose_boundary(simplices, input->n_nodes, &mesh->base.domain));
    OTR_TRY(
        otr3_mesh_prior_arrange(mesh, input->is_nodal ? OTR3_LINEAR_TERMS : OTR3_CONSTANT_TERMS));
    OTR_TRY(otr3_check_overlaps(simplices, &mesh->base.domain));
    for (int32_t t = 0; t < simplices->n; t++) {
        const otr3_simplex *own = &simplices->items[t];
        double values[4];
        for (int k = 0; k < 4; k++) {
            values[k] = otr_max(input->density[input->is_nodal ? own->node[k] : own->source], 0);
        }
        otr3_mesh_prior_set_density(mesh, t, values);
    }
    otr3_mesh_prior_weigh(mesh);
    return OTREG_OK;
}

static otreg_status create(mesh_input input, otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(check(&input));
    OTR_TRY(otr3_mesh_prior_allocate(prior));
    return otr3_prior_finish(build((otr3_mesh_prior *)*prior, &input), prior);
}

otreg_status otreg_prior_create_mesh_3d(int32_t n_nodes, const double *nodes, int32_t n_tetrahedra,
                                        const int32_t *tetrahedra, const double *nodal_density,
                                        otreg_prior **prior)
{
    return create((mesh_input){n_nodes, n_tetrahedra, nodes, tetrahedra, nodal_density, true},
                  prior);
}

otreg_status otreg_prior_create_tetrahedra(int32_t n_nodes, const double *nodes,
                                           int32_t n_tetrahedra, const int32_t *tetrahedra,
                                           const double *tetrahedron_density, otreg_prior **prior)
{
    return create(
        (mesh_input){n_nodes, n_tetrahedra, nodes, tetrahedra, tetrahedron_density, false}, prior);
}
