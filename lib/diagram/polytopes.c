#include "diagram/polytopes.h"

#include "base/memory.h"

bool otr_indices_append(otr_indices *indices, int32_t value)
{
    if (indices->n == INT32_MAX || !OTR_RESERVE(indices->at, indices->capacity, indices->n + 1)) {
        return false;
    }
    indices->at[indices->n++] = value;
    return true;
}

static void append(otr_polytopes *list, otr_indices *indices, int32_t value)
{
    list->failed |= !otr_indices_append(indices, value);
}

void otr_polytopes_clear(otr_polytopes *list, int dimension)
{
    list->dimension = dimension;
    /* No array is NULL, even when it is lent out empty. */
    list->failed = !OTR_RESERVE(list->vertices, list->vertex_capacity, 1) ||
                   !OTR_RESERVE(list->corners.at, list->corners.capacity, 1) ||
                   !OTR_RESERVE(list->neighbours.at, list->neighbours.capacity, 1);
    list->n_vertices = list->corners.n = list->neighbours.n = 0;
    list->face_start.n = list->piece_start.n = 0;
    append(list, &list->face_start, 0);
    append(list, &list->piece_start, 0);
}

void otr_polytopes_release(otr_polytopes *list)
{
    free(list->vertices);
    free(list->corners.at);
    free(list->face_start.at);
    free(list->neighbours.at);
    free(list->piece_start.at);
}

int32_t otr_polytopes_add_vertex(otr_polytopes *list, otr_coords at)
{
    size_t n = (size_t)list->n_vertices;
    if (n == INT32_MAX ||
        !OTR_RESERVE(list->vertices, list->vertex_capacity, (size_t)list->dimension * (n + 1))) {
        list->failed = true;
        return 0;
    }
    otr_coords_put(list->dimension, list->vertices, n, at);
    return list->n_vertices++;
}

void otr_polytopes_add_corner(otr_polytopes *list, int32_t vertex)
{
    append(list, &list->corners, vertex);
}

void otr_polytopes_end_face(otr_polytopes *list, int32_t neighbour)
{
    append(list, &list->face_start, list->corners.n);
    append(list, &list->neighbours, neighbour);
}

void otr_polytopes_end_piece(otr_polytopes *list)
{
    append(list, &list->piece_start, list->neighbours.n);
}
