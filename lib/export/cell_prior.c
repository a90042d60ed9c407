/* A control as a prior: its cells, cut into simplices, with a constant density on each cell. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "transport/transport.h"

typedef struct cell_mesh {
    otr_polytopes pieces; /* whose vertices are the nodes */
    otr_indices corners;  /* dimension + 1 for each simplex */
    double *densities;
    size_t capacity;
} cell_mesh;

static otr_coords node_at(const cell_mesh *mesh, int32_t node)
{
    return otr_coords_at(mesh->pieces.dimension, mesh->pieces.vertices, node);
}

static int32_t count_simplices(const cell_mesh *mesh)
{
    return mesh->corners.n / (mesh->pieces.dimension + 1);
}

/* A triangle leaves out the last node. Returns the volume. */
static double add_simplex(cell_mesh *mesh, const int32_t nodes[4])
{
    int dimension = mesh->pieces.dimension;
    otr_coords edge[3] = {[2] = {{0, 0, 1}}};
    for (int k = 0; k <= dimension && k <= OTR_MAX_DIMENSION; k++) {
        mesh->pieces.failed |= !otr_indices_append(&mesh->corners, nodes[k]);
        if (k > 0) {
            edge[k - 1] = otr_coords_minus(node_at(mesh, nodes[k]), node_at(mesh, nodes[0]));
        }
    }
    double determinant = 0;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        determinant += edge[2].x[i] * (edge[0].x[j] * edge[1].x[k] - edge[0].x[k] * edge[1].x[j]);
    }
    return fabs(determinant) / (dimension == 2 ? 2 : 6);
}

/* Adds a fan of triangles for a run of corners, or the cones from `apex` over them. */
static double add_fan(cell_mesh *mesh, int32_t begin, int32_t end, int32_t apex)
{
    const int32_t *corner = mesh->pieces.corners.at;
    double volume = 0;
    for (int32_t k = begin + 1; k + 1 < end; k++) {
        volume += add_simplex(mesh, (int32_t[]){corner[begin], corner[k], corner[k + 1], apex});
    }
    return volume;
}

static double add_piece(cell_mesh *mesh, int32_t piece)
{
    otr_polytopes *pieces = &mesh->pieces;
    const int32_t *faces = pieces->piece_start.at + piece, *start = pieces->face_start.at;
    int32_t begin = start[faces[0]], end = start[faces[1]];
    if (pieces->dimension == 2) {
        return add_fan(mesh, begin, end, 0);
    }
    otr_coords first = node_at(mesh, pieces->corners.at[begin]), sum = {{0}};
    for (int32_t k = begin; k < end; k++) {
        sum = otr_coords_plus(sum, otr_coords_minus(node_at(mesh, pieces->corners.at[k]), first));
    }
    int32_t apex = otr_polytopes_add_vertex(
        pieces, otr_coords_plus(first, otr_coords_scaled(sum, 1.0 / (end - begin))));
    double volume = 0;
    for (int32_t face = faces[0]; face < faces[1]; face++) {
        volume += add_fan(mesh, start[face], start[face + 1], apex);
    }
    return volume;
}

static otreg_status add_cell(cell_mesh *mesh, otreg_transport *transport, int32_t site, double mass)
{
    int32_t first_piece = otr_polytopes_count(&mesh->pieces), first = count_simplices(mesh);
    OTR_TRY(otr_transport_append_cell(transport, site, OTR_WITHIN_DOMAIN, &mesh->pieces));
    double volume = 0;
    for (int32_t piece = first_piece; piece < otr_polytopes_count(&mesh->pieces); piece++) {
        volume += add_piece(mesh, piece);
    }
    if (mesh->pieces.failed ||
        !OTR_RESERVE(mesh->densities, mesh->capacity, count_simplices(mesh))) {
        return OTR_NO_MEMORY("the cells of the prior");
    }
    if (mass > 0 && !(mass <= OTR_MAX_DENSITY * volume)) {
        return OTR_REFUSE("masses[%d] is %g, but the size of its cell in the domain is %g", site,
                          mass, volume);
    }
    for (int32_t k = first; k < count_simplices(mesh); k++) {
        mesh->densities[k] = mass > 0 ? mass / volume : 0;
    }
    return OTREG_OK;
}

static otreg_status create(cell_mesh *mesh, otreg_transport *transport, const double *masses,
                           otreg_prior **prior)
{
    int dimension = otr_transport_prior(transport)->dimension;
    otr_polytopes_clear(&mesh->pieces, dimension);
    if (mesh->pieces.failed) {
        return OTR_NO_MEMORY("the cells of the prior");
    }
    for (int32_t site = 0; site < otr_transport_size(transport); site++) {
        OTR_TRY(add_cell(mesh, transport, site, masses[site]));
    }
    return (dimension == 2 ? otreg_prior_create_triangles : otreg_prior_create_tetrahedra)(
        mesh->pieces.n_vertices, mesh->pieces.vertices, count_simplices(mesh), mesh->corners.at,
        mesh->densities, prior);
}

otreg_status otreg_prior_create_from_cells(otreg_transport *transport, const double *masses,
                                           otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_serial(otr_transport_space(transport), "a prior from cells"));
    OTR_TRY(otr_check_densities("masses", (size_t)otr_transport_size(transport), masses));
    cell_mesh mesh = {0};
    otreg_status status = create(&mesh, transport, masses, prior);
    otr_polytopes_release(&mesh.pieces);
    free(mesh.corners.at);
    free(mesh.densities);
    return status;
}
