/* The two local changes of a triangulation. */
#ifndef OTR_DIM2_TRIANGULATION_FLIP_H
#define OTR_DIM2_TRIANGULATION_FLIP_H

#include "dim2/triangulation/local_update.h"

/* Makes triangle t of the vertices a, b, c, with the given edges beyond its own three. */
static inline void otr_place_triangle(otr_triangulation *mesh, int32_t t, otr_triangle triangle)
{
    mesh->triangle[t] = triangle;
    for (int k = 0; k < 3; k++) {
        otr_set_twin(mesh->triangle, triangle.twin[k], 4 * t + k);
        otr_set_anchor(mesh, triangle.vertex[k], 4 * t + k);
    }
}

/* Replaces an edge by the other diagonal of its two triangles, in each of which it is edge 2. */
static inline void otr_flip(otr_triangulation *mesh, int32_t edge)
{
    const otr_triangle *old = mesh->triangle;
    int32_t twin = otr_twin(old, edge);
    int32_t left = otr_apex(old, edge), right = otr_apex(old, twin);
    otr_triangle at_tail = {
        {left, otr_tail(old, edge), right},
        {otr_twin(old, otr_previous_edge(edge)), otr_twin(old, otr_next_edge(twin)), OTR_NO_EDGE}};
    otr_triangle at_head = {{right, otr_head(old, edge), left},
                            {otr_twin(old, otr_previous_edge(twin)),
                             otr_twin(old, otr_next_edge(edge)), (edge & ~3) + 2}};
    otr_place_triangle(mesh, edge >> 2, at_tail);
    otr_place_triangle(mesh, twin >> 2, at_head);
}

/* Hides the site that the edge leaves, which has three edges. Their triangles become that of this
 * edge. */
static inline void otr_merge(otr_triangulation *mesh, int32_t edge)
{
    const otr_triangle *old = mesh->triangle;
    int32_t spoke[3] = {edge, otr_turn_left(old, edge), otr_next_edge(otr_twin(old, edge))};
    otr_triangle merged;
    for (int k = 0; k < 3; k++) {
        merged.vertex[k] = otr_head(old, spoke[k]);
        merged.twin[k] = otr_twin(old, otr_next_edge(spoke[k]));
    }
    otr_hide_site(mesh, otr_tail(old, edge), spoke[1] >> 2, spoke[2] >> 2);
    otr_place_triangle(mesh, edge >> 2, merged);
}

#endif
