/* A list of convex polygons or polyhedra in the caller's coordinates, as cells are handed out.
 *
 * A polytope is a run of faces, and a face a run of corners, each the number of a vertex:
 * counterclockwise as seen from outside. In the plane a face is an edge, and lists only the vertex
 * that it leaves, so that vertices, corners and faces are numbered alike. */
#ifndef OTR_DIAGRAM_POLYTOPES_H
#define OTR_DIAGRAM_POLYTOPES_H

#include "spatial/coordinates.h"

#include <stdbool.h>
#include <stdint.h>

/* The neighbour of a piece's face that does not part two cells. */
enum { OTR_NO_NEIGHBOUR = -1 };

typedef struct otr_indices {
    int32_t n, *at;
    size_t capacity;
} otr_indices;

/* False for want of memory. */
bool otr_indices_append(otr_indices *indices, int32_t value);

typedef struct otr_polytopes {
    int dimension;
    bool failed; /* memory ran out since it was cleared, and it holds nonsense */
    int32_t n_vertices;
    double *vertices;
    size_t vertex_capacity;
    otr_indices corners;
    otr_indices face_start;  /* into the corners; one more than there are faces */
    otr_indices neighbours;  /* across each face: a site in the caller's order, or negative */
    otr_indices piece_start; /* into the faces; one more than there are polytopes */
} otr_polytopes;

/* Empties a list that is zeroed or in use. */
void otr_polytopes_clear(otr_polytopes *list, int dimension);
void otr_polytopes_release(otr_polytopes *list);

/* Returns the vertex's number. Polytopes do not share vertices. */
int32_t otr_polytopes_add_vertex(otr_polytopes *list, otr_coords at);
void otr_polytopes_add_corner(otr_polytopes *list, int32_t vertex);
void otr_polytopes_end_face(otr_polytopes *list, int32_t neighbour);
void otr_polytopes_end_piece(otr_polytopes *list);

static inline int32_t otr_polytopes_count(const otr_polytopes *list)
{
    return list->piece_start.n - 1;
}

#endif
