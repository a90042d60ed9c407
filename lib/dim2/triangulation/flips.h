/* Flips, the removal of a site by them, and the stack of the edges that they touch. */
#ifndef OTR_DIM2_TRIANGULATION_FLIPS_H
#define OTR_DIM2_TRIANGULATION_FLIPS_H

#include "dim2/triangulation/local_update.h"
#include "dim2/triangulation/power_test.h"

typedef enum otr_repair_outcome {
    OTR_REPAIRED,
    OTR_REPAIR_TOO_COSTLY, /* a new one is quicker */
    OTR_REPAIR_OUT_OF_MEMORY
} otr_repair_outcome;

/* Stores triangle t, and points its twins and its sites back at it. */
static inline void otr_place_triangle(otr_triangulation *tri, int32_t t, otr_triangle triangle)
{
    tri->triangle[t] = triangle;
    for (int k = 0; k < 3; k++) {
        otr_set_twin(tri->triangle, triangle.twin[k], otr_edge(t, k));
        otr_set_incident(tri, triangle.vertex[k], otr_edge(t, k));
    }
}

/* Replaces an edge by the other diagonal of its two triangles, in each of which it is edge 2. */
static inline void otr_flip_2_2(otr_triangulation *tri, int32_t edge)
{
    const otr_triangle *old = tri->triangle;
    int32_t twin = otr_twin(old, edge);
    int32_t left = otr_apex(old, edge), right = otr_apex(old, twin);
    otr_triangle at_tail = {
        {left, otr_tail(old, edge), right},
        {otr_twin(old, otr_previous_edge(edge)), otr_twin(old, otr_next_edge(twin)), OTR_NO_EDGE}};
    otr_triangle at_head = {{right, otr_head(old, edge), left},
                            {otr_twin(old, otr_previous_edge(twin)),
                             otr_twin(old, otr_next_edge(edge)),
                             otr_edge(otr_triangle_of(edge), 2)}};
    otr_place_triangle(tri, otr_triangle_of(edge), at_tail);
    otr_place_triangle(tri, otr_triangle_of(twin), at_head);
}

/* Hides the site that the edge leaves, which has three edges. Their triangles become that of this
 * edge. */
static inline void otr_flip_3_1(otr_triangulation *tri, int32_t edge)
{
    const otr_triangle *old = tri->triangle;
    int32_t spoke[3] = {edge, otr_turn_left(old, edge), otr_next_edge(otr_twin(old, edge))};
    otr_triangle merged;
    for (int k = 0; k < 3; k++) {
        merged.vertex[k] = otr_head(old, spoke[k]);
        merged.twin[k] = otr_twin(old, otr_next_edge(spoke[k]));
    }
    otr_hide_site(tri, otr_tail(old, edge), otr_triangle_of(spoke[1]), otr_triangle_of(spoke[2]));
    otr_place_triangle(tri, otr_triangle_of(edge), merged);
}

typedef struct otr_flipper {
    otr_triangulation *tri;
    otr_range range;
    int32_t *stack; /* edges; one that has since been replaced does no harm */
    size_t n_stacked, capacity;
    int64_t budget; /* of flips */
    otr_repair_outcome outcome;
} otr_flipper;

static inline void otr_push_edge(otr_flipper *work, int32_t edge)
{
    if (OTR_RESERVE(work->stack, work->capacity, work->n_stacked + 1)) {
        work->stack[work->n_stacked++] = edge;
    } else {
        work->outcome = OTR_REPAIR_OUT_OF_MEMORY;
    }
}

static inline void otr_spend(otr_flipper *work, int32_t flips)
{
    work->budget -= flips;
    if (work->budget < 0 && work->outcome == OTR_REPAIRED) {
        work->outcome = OTR_REPAIR_TOO_COSTLY;
    }
}

static inline void otr_flip(otr_flipper *work, int32_t edge)
{
    int32_t first = otr_edge(otr_triangle_of(edge), 0),
            second = otr_edge(otr_triangle_of(otr_twin(work->tri->triangle, edge)), 0);
    otr_flip_2_2(work->tri, edge);
    otr_push_edge(work, first);
    otr_push_edge(work, first + 1);
    otr_push_edge(work, second);
    otr_push_edge(work, second + 1);
}

/* The number of a site's edges, or 0 if one leads out of the range. The latter may recur for each
 * edge, so it is charged to the budget. */
static inline int32_t otr_owned_degree(otr_flipper *work, int32_t first)
{
    int32_t degree = 0, edge = first;
    do {
        if (otr_is_foreign(work->range, otr_head(work->tri->triangle, edge))) {
            otr_spend(work, degree);
            return 0;
        }
        degree++;
        edge = otr_turn_left(work->tri->triangle, edge);
    } while (edge != first);
    return degree;
}

/* Flips a site's edges away until three are left. One can always go: with four, though, perhaps
 * only by leaving the site on the new edge, in a flat triangle that the 3-1 flip removes. */
static inline bool otr_remove_site(otr_flipper *work, int32_t site)
{
    otr_triangulation *tri = work->tri;
    int32_t edge = tri->incident[site], degree = otr_owned_degree(work, edge);
    while (degree > 3 && work->outcome == OTR_REPAIRED) {
        int32_t left = otr_apex(tri->triangle, edge);
        int32_t right = otr_apex(tri->triangle, otr_twin(tri->triangle, edge));
        if (otr_vertex_orientation(tri, right, otr_head(tri->triangle, edge), left) > 0 &&
            otr_vertex_orientation(tri, site, right, left) >= (degree > 4)) {
            otr_flip(work, edge);
            edge = tri->incident[site];
            degree--;
        } else {
            edge = otr_turn_left(tri->triangle, edge);
        }
        otr_spend(work, 1);
    }
    if (degree == 3) {
        otr_flip_3_1(tri, edge);
        tri->pending[site] = false;
        for (int k = 0; k < 3; k++) {
            otr_push_edge(work, otr_edge(otr_triangle_of(edge), k));
        }
    }
    return degree > 0;
}

static inline void otr_push_star(otr_flipper *work, int32_t site)
{
    int32_t first = work->tri->incident[site], edge = first;
    do {
        otr_push_edge(work, edge);
        edge = otr_turn_left(work->tri->triangle, edge);
    } while (edge != first);
}

#endif
