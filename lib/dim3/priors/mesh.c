#include "dim3/priors/mesh.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/simd.h"
#include "dim3/cells/polyhedron.h"
#include "dim3/priors/cubic_fit.h"
#include "dim3/priors/overlaps.h"
#include "exact/double_double.h"

static inline double *record_of(const otr3_mesh_prior *mesh, int32_t simplex)
{
    return mesh->densities + (size_t)(mesh->n_terms + 2) * (size_t)simplex;
}

static inline otr3_density density_of(const otr3_mesh_prior *mesh, int32_t simplex)
{
    const double *record = record_of(mesh, simplex);
    return (otr3_density){record[0], record[1], record[1] < 1 ? mesh->n_terms : 0, record + 2};
}

/* Takes a tetrahedron that may meet the cell. The overlaps list the planes that may cut it. */
typedef void (*visit_fn)(otr3_overlaps *overlaps, int32_t simplex, void *context);

OTR3_INLINE void search(otr3_overlaps *overlaps, visit_fn visit, void *context)
{
    const otr3_simplices *simplices = overlaps->prior->simplices;
    const otr3_frame *frame = &overlaps->prior->domain.frame;
    otr3_plane_set *planes = &overlaps->planes;
    otr3_tree_search tree = {1, {otr_tree_root(simplices->n)}};
    for (otr_tree_node node; otr3_next_node(simplices, &tree, overlaps->box, &node);) {
        if (!otr3_may_meet_box(planes, simplices->boxes[node.index])) {
            continue;
        }
        const bool is_inside = planes->n_cutting == 0;
        if (!is_inside && otr3_descend(&tree, node)) {
            continue;
        }
        for (int32_t k = node.begin; k < node.end; k++) {
            if (is_inside ||
                otr3_may_meet_simplex(planes, otr3_local_corners(frame, &simplices->items[k]))) {
                visit(overlaps, k, context);
            }
        }
    }
}

static inline void add_simplex(otr3_overlaps *overlaps, int32_t simplex, void *context)
{
    (void)context;
    const otr3_mesh_prior *mesh = (const otr3_mesh_prior *)overlaps->prior;
    const otr3_simplex *shape = &mesh->simplices.items[simplex];
    if (overlaps->planes.n_cutting == 0) {
        otr3_add_whole(overlaps, mesh->moments[simplex],
                       otr3_to_local(&mesh->base.domain.frame, otr3_lane(shape->corners, 0)));
        return;
    }
    const otr3_density density = density_of(mesh, simplex);
    if (density.maximum > 0) {
        otr3_piece_start_simplex(&overlaps->piece, shape);
        otr3_add_piece(overlaps, &density);
    }
}

OTR_WIDE static void search_wide(otr3_overlaps *overlaps)
{
    search(overlaps, add_simplex, NULL);
}

static void search_narrow(otr3_overlaps *overlaps)
{
    search(overlaps, add_simplex, NULL);
}

static otreg_status integrate(const otr3_prior *prior, const otr3_cell *cell, void **scratch,
                              otr3_moments *moments, double *coupling)
{
    return otr3_integrate_overlaps(otr_cpu_is_wide() ? search_wide : search_narrow, prior, cell,
                                   scratch, moments, coupling);
}

static bool cut_piece(otr3_overlaps *overlaps, int32_t simplex)
{
    otr3_piece_start_simplex(&overlaps->piece, &overlaps->prior->simplices->items[simplex]);
    return otr3_overlaps_clip(overlaps);
}

/* By more than the accuracy of its vertices. */
static bool reaches_beyond(const otr3_overlaps *overlaps, const otr3_cell_face *face)
{
    const otr3_cell *cell = overlaps->cell;
    double limit = otr3_local_offset(&overlaps->piece, face).value +
                   2 * otr3_dot(otr3_abs(face->normal), cell->domain->frame.tolerance);
    bool within = true;
    for (int32_t v = 0; v < cell->n_vertices; v++) {
        within &= otr3_dot(face->normal, cell->vertices[v].at) <= limit;
    }
    return !within;
}

typedef struct coverage {
    bool meets_mesh, crosses_boundary;
} coverage;

static void note_coverage(otr3_overlaps *overlaps, int32_t simplex, void *context)
{
    coverage *found = context;
    unsigned boundary = overlaps->prior->simplices->items[simplex].boundary;
    if (!found->crosses_boundary && (boundary || !found->meets_mesh) &&
        cut_piece(overlaps, simplex)) {
        found->meets_mesh = true;
        for (int k = 0; k < 4; k++) {
            const otr3_cell_face *face = &overlaps->piece.cell.faces[k];
            found->crosses_boundary |=
                boundary >> k & 1 && face->vertex >= 0 && reaches_beyond(overlaps, face);
        }
    }
}

static void append_piece(otr3_overlaps *overlaps, int32_t simplex, void *pieces)
{
    if (cut_piece(overlaps, simplex)) {
        otr3_append_polyhedron(&overlaps->piece.cell, false, pieces);
    }
}

/* A cell that the mesh covers stays in one piece. */
static otreg_status append_pieces(const otr3_prior *prior, const otr3_cell *cell, void **scratch,
                                  otr_polytopes *pieces)
{
    otr3_overlaps *overlaps = otr3_overlaps_prepare(prior, cell, scratch);
    if (!overlaps) {
        return OTREG_ERROR_MEMORY;
    }
    coverage found = {false, false};
    search(overlaps, note_coverage, &found);
    if (found.crosses_boundary) {
        search(overlaps, append_piece, pieces);
    } else if (found.meets_mesh) {
        otr3_append_polyhedron(cell, false, pieces);
    }
    return OTREG_OK;
}

static void release(otr3_prior *prior)
{
    otr3_mesh_prior *mesh = (otr3_mesh_prior *)prior;
    otr3_simplices_release(&mesh->simplices);
    free(mesh->densities);
    free(mesh->moments);
}

static const otr3_prior_kind mesh_kind = {integrate, append_pieces, otr3_overlaps_destroy, release};

otreg_status otr3_mesh_prior_allocate(otreg_prior **prior)
{
    OTR_TRY(otr3_prior_allocate(&mesh_kind, sizeof(otr3_mesh_prior), prior));
    otr3_mesh_prior *mesh = (otr3_mesh_prior *)*prior;
    mesh->base.simplices = &mesh->simplices;
    return OTREG_OK;
}

otreg_status otr3_mesh_prior_arrange(otr3_mesh_prior *mesh, int n_terms)
{
    OTR_TRY(otr3_simplices_arrange(&mesh->simplices, &mesh->base.domain.frame));
    mesh->n_terms = n_terms;
    mesh->densities = OTR_ALLOCATE(double, (size_t)(n_terms + 2) * (size_t)mesh->simplices.n);
    mesh->moments = OTR_ALLOCATE(otr3_moments, mesh->simplices.n);
    return mesh->densities && mesh->moments ? OTREG_OK : OTR_NO_MEMORY("the tetrahedra");
}

void otr3_mesh_prior_set_density(otr3_mesh_prior *mesh, int32_t simplex, const double *coefficients)
{
    double *record = record_of(mesh, simplex), least = coefficients[0], most = least;
    for (int k = 1; k < mesh->n_terms; k++) {
        least = otr_min(least, coefficients[k]);
        most = otr_max(most, coefficients[k]);
    }
    record[0] = most;
    record[1] = most > 0 ? least / most : 1;
    for (int k = 0; k < mesh->n_terms; k++) {
        double multinomial = mesh->n_terms == OTR3_CUBIC_TERMS ? otr3_multinomials[k] : 1;
        record[2 + k] = most > 0 ? multinomial * ((coefficients[k] - least) / most) : 0;
    }
}

void otr3_mesh_prior_weigh(otr3_mesh_prior *mesh)
{
    otr_dd mass = {0, 0};
    for (int32_t k = 0; k < mesh->simplices.n; k++) {
        const otr3_density density = density_of(mesh, k);
        mesh->moments[k] = otr3_integrate_simplex(&density, &mesh->simplices.items[k]);
        mass = otr_dd_plus(mass, (otr_dd){mesh->moments[k].mass, 0});
    }
    mesh->base.common.mass = mass.high;
}
