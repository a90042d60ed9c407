#include "dim3/cells/polyhedron.h"

#include "base/memory.h"

enum { UNNUMBERED = -1 };

static bool has_length(const otr3_cell *cell, int32_t v, int k)
{
    const otr3_cell_vertex *vertex = &cell->vertices[v];
    otr3_point apart = otr3_abs(otr3_minus(cell->vertices[vertex->next[k]].at, vertex->at));
    if (otr3_largest(otr3_minus(apart, otr3_scaled(cell->error, 4))) > 0) {
        return true;
    }
    otr3_half_space plane[4];
    for (int i = 0; i < 4; i++) {
        plane[i] =
            otr3_cell_half_space(cell, i < 3 ? vertex->face[i] : otr3_face_ahead(cell, v, k));
    }
    return otr3_vertex_side(cell->sites, cell->site, plane, plane + 1, plane + 2, plane + 3) != 0;
}

/* Puts a point exactly on those sides of the domain at a vertex that lie along the axes. */
static otr3_point snap_to_sides(const otr3_cell *cell, int32_t v, otr3_point at)
{
    for (int k = 0; k < 3; k++) {
        otr3_half_space plane = otr3_cell_half_space(cell, cell->vertices[v].face[k]);
        if (plane.kind == OTR3_GRID_PLANE) {
            at = otr3_with_coordinate(at, plane.grid.axis, plane.grid.from);
        }
    }
    return at;
}

/* Adds a vertex, and gives its number to all that edges without length join to it. */
static void add_vertex(const otr3_cell *cell, int32_t first, int32_t *number, int32_t *stack,
                       otr_polytopes *list)
{
    otr3_point at = otr3_to_global(&cell->domain->frame, cell->vertices[first].at);
    number[first] = list->n_vertices;
    stack[0] = first;
    for (int32_t n = 1; n > 0;) {
        int32_t v = stack[--n];
        at = snap_to_sides(cell, v, at);
        for (int k = 0; k < 3; k++) {
            int32_t next = cell->vertices[v].next[k];
            if (number[next] == UNNUMBERED && !has_length(cell, v, k)) {
                number[next] = number[first];
                stack[n++] = next;
            }
        }
    }
    otr_polytopes_add_vertex(list, otr3_coords_of(at));
}

/* Lists the distinct vertices round a face, and returns their count. */
static int32_t list_corners(const otr3_cell *cell, int32_t face, const int32_t *number,
                            int32_t *corners)
{
    int32_t n = 0, v = cell->faces[face].vertex;
    do {
        int32_t next = otr3_vertex_after(cell, face, v);
        corners[n] = number[v];
        n += number[next] != number[v];
        v = next;
    } while (v != cell->faces[face].vertex);
    return n;
}

void otr3_append_polyhedron(const otr3_cell *cell, bool name_sides, otr_polytopes *list)
{
    int32_t *number = OTR_ALLOCATE(int32_t, 2 * (size_t)cell->n_vertices);
    if (!number) {
        list->failed = true;
        return;
    }
    int32_t *work = number + cell->n_vertices;
    for (int32_t v = 0; v < cell->n_vertices; v++) {
        number[v] = UNNUMBERED;
    }
    for (int32_t v = 0; v < cell->n_vertices; v++) {
        if (number[v] == UNNUMBERED) {
            add_vertex(cell, v, number, work, list);
        }
    }
    for (int32_t face = 0; face < cell->n_faces; face++) {
        int32_t n = cell->faces[face].vertex < 0 ? 0 : list_corners(cell, face, number, work);
        int32_t across = cell->faces[face].across;
        for (int32_t k = 0; n >= 3 && k < n; k++) {
            otr_polytopes_add_corner(list, work[k]);
        }
        if (n >= 3) {
            int32_t side = name_sides ? across : OTR_NO_NEIGHBOUR;
            otr_polytopes_end_face(list, across >= 0 ? cell->sites->caller_index[across] : side);
        }
    }
    otr_polytopes_end_piece(list);
    free(number);
}
