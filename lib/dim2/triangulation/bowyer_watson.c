#include "dim2/triangulation/bowyer_watson.h"

#include "base/memory.h"
#include "dim2/triangulation/walk.h"

/* The anchor of a site while it is not known whether the cavity swallows it. */
enum { IN_DOUBT = OTR_NEVER_SHOWN + 1 };

typedef struct otr_frontier {
    otr_seen head;
    int32_t beyond;
} otr_frontier;

typedef struct otr_rim {
    int32_t tail, beyond;
} otr_rim;

void otr_cavity_release(otr_cavity *cavity)
{
    free(cavity->frontier);
    free(cavity->rim);
    free(cavity->inside);
    *cavity = (otr_cavity){0};
}

/* k triangles have at most k + 2 edges round them, and give way to as many. */
static bool make_room(otr_cavity *cavity, int32_t n_triangles)
{
    size_t wanted = 2 * (size_t)n_triangles + 64;
    size_t held[3] = {cavity->capacity, cavity->capacity, cavity->capacity};
    if (!OTR_RESERVE(cavity->frontier, held[0], wanted) ||
        !OTR_RESERVE(cavity->rim, held[1], wanted) ||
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

/* Searches depth first, always keeping to the right, which meets the rim in its order. */
static inline otr_insertion dig(otr_triangulation *mesh, otr_cavity *cavity, otr_range range,
                                const otr_view *view, const otr_location *at)
{
    const otr_triangle *triangle = mesh->triangle;
    uint8_t *state = mesh->state;
    int32_t n_frontier = 3, n_rim = 0, n_inside = 1;
    cavity->inside[0] = at->edge >> 2;
    state[at->edge >> 2] = OTR_CONDEMNED;
    cavity->frontier[0] = (otr_frontier){at->a, otr_twin(triangle, otr_previous_edge(at->edge))};
    cavity->frontier[1] = (otr_frontier){at->c, otr_twin(triangle, otr_next_edge(at->edge))};
    cavity->frontier[2] = (otr_frontier){at->b, otr_twin(triangle, at->edge)};

    otr_seen tail = at->a;
    while (n_frontier > 0) {
        const otr_frontier *top = &cavity->frontier[n_frontier - 1];
        int32_t beyond = top->beyond;
        if (beyond != OTR_NO_EDGE) {
            if (state[beyond >> 2] == OTR_CONDEMNED) { /* met again, round a swallowed site */
                tail = top->head;
                n_frontier--;
                continue;
            }
            otr_seen apex = otr_see(view, otr_apex(triangle, beyond));
            if (otr_wins(view, top->head, tail, apex)) {
                cavity->n_inside = n_inside;
                if (otr_is_foreign(range, apex.vertex)) {
                    return OTR_DEFERRED;
                }
                if (!has_room(cavity, n_inside + 1)) {
                    return OTR_OUT_OF_MEMORY;
                }
                state[beyond >> 2] = OTR_CONDEMNED;
                cavity->inside[n_inside++] = beyond >> 2;
                cavity->frontier[n_frontier - 1].beyond =
                    otr_twin(triangle, otr_previous_edge(beyond));
                cavity->frontier[n_frontier++] =
                    (otr_frontier){apex, otr_twin(triangle, otr_next_edge(beyond))};
                continue;
            }
        }
        cavity->rim[n_rim++] = (otr_rim){tail.vertex, beyond};
        tail = top->head;
        n_frontier--;
    }
    cavity->n_rim = n_rim;
    cavity->n_inside = n_inside;
    return OTR_SETTLED;
}

/* Hides the sites that are not on the rim, each with two of the cavity's triangles. */
static void hide_swallowed(otr_triangulation *mesh, otr_cavity *cavity, int32_t n_old)
{
    for (int32_t k = 0; k < 3 * n_old; k++) {
        otr_set_anchor(mesh, mesh->triangle[cavity->inside[k / 3]].vertex[k % 3], IN_DOUBT);
    }
    for (int32_t k = 0; k < cavity->n_rim; k++) {
        otr_set_anchor(mesh, cavity->rim[k].tail, 0);
    }
    const int32_t *unused = cavity->inside + cavity->n_rim;
    for (int32_t k = 0; k < 3 * n_old; k++) {
        int32_t vertex = mesh->triangle[cavity->inside[k / 3]].vertex[k % 3];
        if (vertex >= 0 && mesh->anchor[vertex] == IN_DOUBT) {
            otr_hide_site(mesh, vertex, unused[0], unused[1]);
            unused += 2;
        }
    }
}

static inline void fill(otr_triangulation *mesh, otr_cavity *cavity, int32_t site)
{
    const int32_t n = cavity->n_rim, *inside = cavity->inside;
    const otr_rim *rim = cavity->rim;
    otr_take_spares(mesh, site, cavity->inside + cavity->n_inside);
    if (cavity->n_inside + 2 > n) {
        hide_swallowed(mesh, cavity, cavity->n_inside);
    }
    otr_triangulation local = *mesh; /* so that the stores below do not reload its pointers */
    int32_t before = inside[n - 2], here = inside[n - 1];
    otr_rim edge = rim[n - 1];
    for (int32_t k = 0; k < n; k++) {
        int32_t after = inside[k];
        local.triangle[here] = (otr_triangle){{edge.tail, rim[k].tail, site},
                                              {edge.beyond, 4 * after + 2, 4 * before + 1}};
        local.state[here] = OTR_LIVE;
        otr_set_twin(local.triangle, edge.beyond, 4 * here);
        otr_set_anchor(&local, edge.tail, 4 * here);
        before = here;
        here = after;
        edge = rim[k];
    }
    local.anchor[site] = 4 * here + 2;
}

otr_insertion otr_insert_site(otr_triangulation *mesh, otr_cavity *cavity, otr_range range,
                              int32_t site, int32_t *start)
{
    otr_view view = otr_view_from(mesh, site);
    otr_location at;
    at.edge = *start;
    if (!otr_walk(&view, range, &at)) {
        return OTR_DEFERRED;
    }
    *start = at.edge;
    if (!otr_wins(&view, at.a, at.b, at.c)) {
        return OTR_SETTLED;
    }
    if (otr_is_foreign(range, at.a.vertex) || otr_is_foreign(range, at.b.vertex) ||
        otr_is_foreign(range, at.c.vertex)) {
        return OTR_DEFERRED;
    }
    if (!has_room(cavity, 1)) {
        return OTR_OUT_OF_MEMORY;
    }
    otr_insertion outcome = dig(mesh, cavity, range, &view, &at);
    if (outcome == OTR_SETTLED) {
        fill(mesh, cavity, site);
        *start = mesh->anchor[site];
        return OTR_SETTLED;
    }
    for (int32_t k = 0; k < cavity->n_inside; k++) {
        mesh->state[cavity->inside[k]] = OTR_LIVE;
    }
    return outcome;
}
