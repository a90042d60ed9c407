#include "dim2/triangulation/bowyer_watson.h"

#include "base/memory.h"
#include "dim2/triangulation/walk.h"

/* Marks a site of the cavity until it is found on the boundary. */
enum { UNCLASSIFIED = OTR_NEVER_VISIBLE + 1 };

typedef struct otr_frontier {
    otr_lifted head;
    int32_t beyond;
} otr_frontier;

typedef struct otr_cavity_edge {
    int32_t tail, beyond;
} otr_cavity_edge;

void otr_cavity_release(otr_cavity *cavity)
{
    free(cavity->frontier);
    free(cavity->boundary);
    free(cavity->inside);
}

/* k triangles have at most k + 2 edges round them, and give way to as many. */
static bool make_room(otr_cavity *cavity, int32_t n_triangles)
{
    size_t wanted = 2 * (size_t)n_triangles + 64;
    size_t held[3] = {cavity->capacity, cavity->capacity, cavity->capacity};
    if (!OTR_RESERVE(cavity->frontier, held[0], wanted) ||
        !OTR_RESERVE(cavity->boundary, held[1], wanted) ||
        !OTR_RESERVE(cavity->inside, held[2], wanted)) {
        return false;
    }
    cavity->capacity = held[0];
    return true;
}

static inline bool has_room(otr_cavity *cavity, int32_t n_triangles)
{
    return (size_t)n_triangles + 2 <= cavity->capacity || make_room(cavity, n_triangles);
}

/* Searches depth first, always keeping to the right, which meets the boundary in its order. */
static inline otr_insertion find_cavity(otr_triangulation *tri, otr_cavity *cavity, otr_range range,
                                        const otr_query *query, const otr_location *at)
{
    const otr_triangle *triangle = tri->triangle;
    uint8_t *state = tri->state;
    int32_t n_frontier = 3, n_boundary = 0, n_inside = 1;
    cavity->inside[0] = otr_triangle_of(at->edge);
    state[otr_triangle_of(at->edge)] = OTR_IN_CAVITY;
    cavity->frontier[0] = (otr_frontier){at->a, otr_twin(triangle, otr_previous_edge(at->edge))};
    cavity->frontier[1] = (otr_frontier){at->c, otr_twin(triangle, otr_next_edge(at->edge))};
    cavity->frontier[2] = (otr_frontier){at->b, otr_twin(triangle, at->edge)};

    otr_lifted tail = at->a;
    while (n_frontier > 0) {
        const otr_frontier *top = &cavity->frontier[n_frontier - 1];
        int32_t beyond = top->beyond;
        if (beyond != OTR_NO_EDGE) {
            if (state[otr_triangle_of(beyond)] ==
                OTR_IN_CAVITY) { /* met again, round an interior site */
                tail = top->head;
                n_frontier--;
                continue;
            }
            otr_lifted apex = otr_lift(query, otr_apex(triangle, beyond));
            if (otr_in_conflict(query, top->head, tail, apex)) {
                cavity->n_inside = n_inside;
                if (otr_is_foreign(range, apex.vertex)) {
                    return OTR_DEFERRED;
                }
                if (!has_room(cavity, n_inside + 1)) {
                    return OTR_OUT_OF_MEMORY;
                }
                state[otr_triangle_of(beyond)] = OTR_IN_CAVITY;
                cavity->inside[n_inside++] = otr_triangle_of(beyond);
                cavity->frontier[n_frontier - 1].beyond =
                    otr_twin(triangle, otr_previous_edge(beyond));
                cavity->frontier[n_frontier++] =
                    (otr_frontier){apex, otr_twin(triangle, otr_next_edge(beyond))};
                continue;
            }
        }
        cavity->boundary[n_boundary++] = (otr_cavity_edge){tail.vertex, beyond};
        tail = top->head;
        n_frontier--;
    }
    cavity->n_boundary = n_boundary;
    cavity->n_inside = n_inside;
    return OTR_SETTLED;
}

/* Hides the sites that are not on the boundary, each with two of the cavity's triangles. */
static void hide_interior_sites(otr_triangulation *tri, otr_cavity *cavity, int32_t n_old)
{
    for (int32_t k = 0; k < 3 * n_old; k++) {
        otr_set_incident(tri, tri->triangle[cavity->inside[k / 3]].vertex[k % 3], UNCLASSIFIED);
    }
    for (int32_t k = 0; k < cavity->n_boundary; k++) {
        otr_set_incident(tri, cavity->boundary[k].tail, 0);
    }
    const int32_t *unused = cavity->inside + cavity->n_boundary;
    for (int32_t k = 0; k < 3 * n_old; k++) {
        int32_t vertex = tri->triangle[cavity->inside[k / 3]].vertex[k % 3];
        if (vertex >= 0 && tri->incident[vertex] == UNCLASSIFIED) {
            otr_hide_site(tri, vertex, unused[0], unused[1]);
            unused += 2;
        }
    }
}

static inline void stellate(otr_triangulation *tri, otr_cavity *cavity, int32_t site)
{
    const int32_t n = cavity->n_boundary, *inside = cavity->inside;
    const otr_cavity_edge *boundary = cavity->boundary;
    otr_take_spares(tri, site, cavity->inside + cavity->n_inside);
    if (cavity->n_inside + 2 > n) {
        hide_interior_sites(tri, cavity, cavity->n_inside);
    }
    otr_triangulation local = *tri; /* so that the stores below do not reload its pointers */
    int32_t before = inside[n - 2], here = inside[n - 1];
    otr_cavity_edge edge = boundary[n - 1];
    for (int32_t k = 0; k < n; k++) {
        int32_t after = inside[k];
        local.triangle[here] =
            (otr_triangle){{edge.tail, boundary[k].tail, site},
                           {edge.beyond, otr_edge(after, 2), otr_edge(before, 1)}};
        local.state[here] = OTR_LIVE;
        otr_set_twin(local.triangle, edge.beyond, otr_edge(here, 0));
        otr_set_incident(&local, edge.tail, otr_edge(here, 0));
        before = here;
        here = after;
        edge = boundary[k];
    }
    local.incident[site] = otr_edge(here, 2);
}

otr_insertion otr_insert_site(otr_triangulation *tri, otr_cavity *cavity, otr_range range,
                              int32_t site, int32_t *start)
{
    otr_query query = otr_query_of(tri, site);
    otr_location at;
    at.edge = *start;
    if (!otr_walk(&query, range, &at)) {
        return OTR_DEFERRED;
    }
    *start = at.edge;
    if (!otr_in_conflict(&query, at.a, at.b, at.c)) {
        return OTR_SETTLED;
    }
    if (otr_is_foreign(range, at.a.vertex) || otr_is_foreign(range, at.b.vertex) ||
        otr_is_foreign(range, at.c.vertex)) {
        return OTR_DEFERRED;
    }
    if (!has_room(cavity, 1)) {
        return OTR_OUT_OF_MEMORY;
    }
    otr_insertion outcome = find_cavity(tri, cavity, range, &query, &at);
    if (outcome == OTR_SETTLED) {
        stellate(tri, cavity, site);
        *start = tri->incident[site];
        return OTR_SETTLED;
    }
    for (int32_t k = 0; k < cavity->n_inside; k++) {
        tri->state[cavity->inside[k]] = OTR_LIVE;
    }
    return outcome;
}
