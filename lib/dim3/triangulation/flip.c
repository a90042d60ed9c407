/* The five vertices round a face have one affine dependence. Those with a coefficient in it form a
 * circuit, and their signs split it in two. A flip takes the star of one part, if that star is
 * joined to the boundary of the other part, and exchanges their roles. The new tetrahedra are thus
 * the cone from the vertex beyond the face. */
#include "dim3/triangulation/flip.h"

#include "base/simd.h"
#include "dim3/triangulation/power_test.h"

enum { NO_VERTEX = INT32_MIN };

typedef struct circuit {
    int32_t centre[4]; /* the part whose star goes, filled up with NO_VERTEX */
    int32_t link[4];   /* the other part likewise, but for the vertex beyond the face */
} circuit;

OTR3_INLINE circuit find_circuit(const otr3_tds *mesh, int32_t face, int32_t apex)
{
    const int32_t *vertex = mesh->tetrahedron[face >> 2].vertex;
    unsigned positive = 0, negative = 0;
    if (apex >= 0) {
        otr3_view view = otr3_view_from(mesh->sites, mesh->domain, apex);
        otr3_quad_point normal = otr3_see_four(&view, vertex).normal;
        otr3_quad cofactor = otr3_quad_cofactors(normal);
        otr3_quad error = otr3_squared_error(otr3_total(otr3_quad_dot(normal, normal)));
        otr3_quad signed_square = cofactor * otr3_magnitude(cofactor);
        positive = otr3_bits((otr3_mask)(signed_square > error));
        negative = otr3_bits((otr3_mask)(signed_square < -error));
    }
    negative |= 1U << (face & 3);
    for (unsigned left = 15 ^ (positive | negative); left != 0; left &= left - 1) {
        int k = __builtin_ctz(left), sign = otr3_orientation_with(mesh, vertex, k, apex);
        positive |= (unsigned)(sign > 0) << k;
        negative |= (unsigned)(sign < 0) << k;
    }
    circuit found;
    for (int k = 0; k < 4; k++) {
        found.centre[k] = positive >> k & 1 ? vertex[k] : NO_VERTEX;
        found.link[k] = negative >> k & 1 ? vertex[k] : NO_VERTEX;
    }
    return found;
}

static inline bool is_among(const int32_t four[4], int32_t vertex)
{
    return (four[0] == vertex) | (four[1] == vertex) | (four[2] == vertex) | (four[3] == vertex);
}

/* Adds what lies beyond a face that holds the centre. In a flip, a vertex of the link gives way to
 * another one there, and a vertex outside the circuit to another such. */
static inline otr3_outcome extend_star(otr3_editor *editor, const circuit *parts, int32_t apex,
                                       int32_t face)
{
    const otr3_tds *mesh = editor->mesh;
    int32_t twin = otr3_twin(mesh->tetrahedron, face);
    int32_t near = otr3_apex(mesh->tetrahedron, face), far = otr3_apex(mesh->tetrahedron, twin);
    if (twin == face || !otr3_owns(editor->range, far) ||
        (near == apex || is_among(parts->link, near)) !=
            (far == apex || is_among(parts->link, far))) {
        return OTR3_DEFERRED;
    }
    if (mesh->state[twin >> 2] == OTR3_LIVE) {
        editor->cavity.at[editor->cavity.n++] = twin >> 2;
        mesh->state[twin >> 2] = OTR3_IN_CAVITY;
    }
    return OTR3_DONE;
}

static inline otr3_outcome find_star(otr3_editor *editor, const circuit *parts, int32_t apex)
{
    const otr3_tetrahedron *all = editor->mesh->tetrahedron;
    for (size_t i = 0; i < editor->cavity.n; i++) {
        if (!otr3_list_reserve(&editor->cavity, 4) || !otr3_list_reserve(&editor->boundary, 4)) {
            return OTR3_OUT_OF_MEMORY;
        }
        for (int32_t face = 4 * editor->cavity.at[i], end = face + 4; face < end; face++) {
            if (is_among(parts->centre, otr3_apex(all, face))) {
                editor->boundary.at[editor->boundary.n++] = face;
            } else if (extend_star(editor, parts, apex, face) != OTR3_DONE) {
                return OTR3_DEFERRED;
            }
        }
    }
    return OTR3_DONE;
}

OTR3_INLINE otr3_outcome flip(otr3_editor *editor, int32_t face)
{
    const otr3_tds *mesh = editor->mesh;
    int32_t apex = otr3_apex(mesh->tetrahedron, otr3_twin(mesh->tetrahedron, face));
    circuit parts = find_circuit(mesh, face, apex);
    editor->cavity.n = editor->boundary.n = 0;
    if (!otr3_list_push(&editor->cavity, face >> 2)) {
        return OTR3_OUT_OF_MEMORY;
    }
    mesh->state[face >> 2] = OTR3_IN_CAVITY;
    otr3_outcome outcome = find_star(editor, &parts, apex);
    if (outcome != OTR3_DONE) {
        otr3_editor_abandon(editor);
        return outcome;
    }
    return otr3_stellate_from_boundary(editor, apex);
}

OTR_WIDE static otr3_outcome flip_wide(otr3_editor *editor, int32_t face)
{
    return flip(editor, face);
}

otr3_outcome otr3_flip(otr3_editor *editor, int32_t face)
{
    return editor->mesh->wide ? flip_wide(editor, face) : flip(editor, face);
}
