#include "dim3/cells/star.h"

#include "dim3/cells/vertices.h"
#include "dim3/predicates/quad.h"

#include <string.h>

enum {
    LEAST_BITS = 6,  /* of the room for vertices: the usual cell has 27 */
    SPARSE_BITS = 4, /* a table is so much larger, which makes collisions rare */
    MOST_BITS = 26,
    SPARE = 8 /* vertices that may be written beyond the room */
};

struct otr3_numbered {
    int32_t key;
    uint32_t number;
};

void otr3_star_release(otr3_star *star)
{
    free(star->cell.faces);
    free(star->cell.vertices);
    free(star->entry);
    free(star->tetrahedra.table);
    free(star->neighbours.table);
    *star = (otr3_star){0};
}

static bool make_room(otr3_star *star, int bits)
{
    otr3_star_release(star);
    if (bits > MOST_BITS) {
        return false;
    }
    size_t room = ((size_t)1 << bits) + SPARE, size = (size_t)1 << (bits + SPARSE_BITS);
    star->cell.faces = OTR_ALLOCATE(otr3_cell_face, room);
    star->cell.vertices = OTR_ALLOCATE(otr3_cell_vertex, room);
    star->entry = OTR_ALLOCATE(int32_t, room);
    star->tetrahedra = (otr3_numbering){OTR_ALLOCATE_ZEROED(struct otr3_numbered, size), 1, 0};
    star->neighbours = (otr3_numbering){OTR_ALLOCATE_ZEROED(struct otr3_numbered, size), 1, 0};
    bool complete = star->cell.faces && star->cell.vertices && star->entry &&
                    star->tetrahedra.table && star->neighbours.table;
    star->capacity_bits = complete ? bits : 0;
    return complete;
}

static otr3_numbering start_over(otr3_numbering numbering, int capacity_bits)
{
    if (numbering.base > INT32_MAX) {
        memset(numbering.table, 0, sizeof *numbering.table << (capacity_bits + SPARSE_BITS));
        return (otr3_numbering){numbering.table, 1, 0};
    }
    return (otr3_numbering){numbering.table, numbering.base + numbering.n, 0};
}

/* Whether the key is new cannot be predicted, so no branch depends on it. */
static inline int32_t number_of(otr3_numbering *numbering, int bits, int32_t key)
{
    uint32_t place = (uint32_t)key * 0x9e3779b1U >> (32 - SPARSE_BITS - bits);
    for (;; place = (place + 1) & ((1U << (bits + SPARSE_BITS)) - 1)) {
        struct otr3_numbered held = numbering->table[place];
        uint32_t taken = -(uint32_t)(held.number >= numbering->base);
        if (__builtin_expect(((uint32_t)(held.key ^ key) & taken) == 0, 1)) {
            uint32_t number =
                numbering->n ^ ((numbering->n ^ (held.number - numbering->base)) & taken);
            numbering->table[place] = (struct otr3_numbered){key, numbering->base + number};
            numbering->n += 1 + taken;
            return (int32_t)number;
        }
    }
}

/* Given the places of the site and of face[0] in a tetrahedron, those of face[1] and face[2]. */
static const uint8_t following[4][4][2] = {{{0, 0}, {2, 3}, {3, 1}, {1, 2}},
                                           {{3, 2}, {0, 0}, {0, 3}, {2, 0}},
                                           {{1, 3}, {3, 0}, {0, 0}, {0, 1}},
                                           {{2, 1}, {0, 2}, {1, 0}, {0, 0}}};

/* Of the tetrahedra round the edge from the site to a neighbour, the one in which the highest
 * vertex follows that neighbour. Its face opposite the neighbour is the result. */
static int32_t first_entry(const otr3_tetrahedron *all, int32_t t, int32_t site, int32_t neighbour)
{
    int64_t best = INT64_MIN;
    int32_t at = t;
    do {
        const int32_t *vertex = all[at].vertex;
        int k = otr3_place_of(vertex, neighbour);
        int next = following[otr3_place_of(vertex, site)][k][0];
        int64_t ranked = vertex[next] * (INT64_C(1) << 32) + (4 * at + k);
        best = ranked > best ? ranked : best;
        at = all[at].twin[next] >> 2;
    } while (at != t);
    return (int32_t)(best & INT32_MAX);
}

/* A breadth-first search. */
typedef struct search {
    const otr3_tetrahedron *all;
    otr3_cell_face *faces;
    otr3_cell_vertex *vertices;
    int32_t *entry;
    otr3_numbering tetrahedra, neighbours;
    int bits;
} search;

static inline int32_t reach_face(search *state, int32_t across, int32_t vertex)
{
    int32_t face = number_of(&state->neighbours, state->bits, across);
    state->faces[face].across = across;
    state->faces[face].vertex = vertex;
    return face;
}

/* Along the edge between two faces. The next free vertex is written in any case. */
static inline int32_t reach_vertex(search *state, int32_t from, int32_t twin, int32_t left,
                                   int32_t right)
{
    uint32_t fresh = state->tetrahedra.n;
    __builtin_prefetch(&state->all[twin >> 2]);
    state->entry[fresh] = twin;
    state->vertices[fresh].face[1] = left;
    state->vertices[fresh].face[2] = right;
    state->vertices[fresh].next[0] = from;
    return number_of(&state->tetrahedra, state->bits, twin >> 2);
}

/* False if the star has more than 2^bits tetrahedra. */
OTR3_INLINE bool explore(otr3_star *star, const otr3_tetrahedron *all, int32_t site, int32_t entry,
                         int bits)
{
    search state = {all,
                    star->cell.faces,
                    star->cell.vertices,
                    star->entry,
                    start_over(star->tetrahedra, star->capacity_bits),
                    start_over(star->neighbours, star->capacity_bits),
                    bits};
    const int32_t *root = all[entry >> 2].vertex;
    const uint8_t *place = following[otr3_place_of(root, site)][entry & 3];
    int32_t left = reach_face(&state, root[place[0]], 0);
    int32_t right = reach_face(&state, root[place[1]], 0);
    reach_vertex(&state, 1, entry, left, right);
    reach_vertex(&state, 0, otr3_twin(all, entry), right, left);
    int32_t v = 0;
    for (; v < (int32_t)state.tetrahedra.n && state.tetrahedra.n <= 1U << bits; v++) {
        const otr3_tetrahedron *own = &all[state.entry[v] >> 2];
        otr3_cell_vertex *vertex = &state.vertices[v];
        place = following[otr3_place_of(own->vertex, site)][state.entry[v] & 3];
        int32_t face = vertex->face[0] = reach_face(&state, own->vertex[state.entry[v] & 3], v);
        vertex->next[1] = reach_vertex(&state, v, own->twin[place[0]], face, vertex->face[2]);
        vertex->next[2] = reach_vertex(&state, v, own->twin[place[1]], vertex->face[1], face);
    }
    star->tetrahedra = state.tetrahedra;
    star->neighbours = state.neighbours;
    star->cell.n_vertices = v;
    star->cell.n_faces = (int32_t)state.neighbours.n;
    return v == (int32_t)state.tetrahedra.n;
}

static bool gather_from(otr3_star *star, const otr3_tetrahedron *all, int32_t site, int32_t entry)
{
    if (star->capacity_bits > 0 && explore(star, all, site, entry, LEAST_BITS)) {
        return true;
    }
    for (int bits = LEAST_BITS + 2;; bits += 2) {
        if (bits > star->capacity_bits && !make_room(star, bits)) {
            return false;
        }
        if (explore(star, all, site, entry, bits)) {
            return true;
        }
    }
}

static int32_t highest_face(const otr3_cell *cell)
{
    int32_t highest = INT32_MIN;
    for (int32_t face = 0; face < cell->n_faces; face++) {
        highest = cell->faces[face].across > highest ? cell->faces[face].across : highest;
    }
    return highest;
}

/* The search starts at the site's highest neighbour, so its order does not depend on slots. */
bool otr3_star_gather(otr3_star *star, const otr3_triangulation *triangulation, int32_t site)
{
    const otr3_tetrahedron *all = triangulation->mesh.tetrahedron;
    int32_t t = otr3_incident(triangulation, site), highest = INT32_MIN;
    star->cell.n_vertices = star->cell.n_faces = 0;
    for (int k = 0; t >= 0 && k < 4; k++) {
        int32_t vertex = all[t].vertex[k];
        highest = vertex != site && vertex > highest ? vertex : highest;
    }
    while (t >= 0) {
        if (!gather_from(star, all, site, first_entry(all, t, site, highest))) {
            return false;
        }
        if (highest_face(&star->cell) == highest) {
            break;
        }
        const otr3_cell_face *face = star->cell.faces;
        for (highest = highest_face(&star->cell); face->across != highest;) {
            face++;
        }
        t = star->entry[face->vertex] >> 2;
    }
    star->cell.sites = triangulation->mesh.sites;
    star->cell.domain = triangulation->mesh.domain;
    star->cell.site = site;
    return true;
}

bool otr3_star_get_cell(otr3_star *star, const otr3_triangulation *triangulation, int32_t site)
{
    const otr3_tetrahedron *all = triangulation->mesh.tetrahedron;
    if (site + 2 < triangulation->mesh.sites->n) { /* as a rule the next sites follow */
        int32_t next = otr3_incident(triangulation, site + 1);
        int32_t later = otr3_incident(triangulation, site + 2);
        __builtin_prefetch(&all[later < 0 ? 0 : later]);
        for (int k = 0; k < 4 && next >= 0; k++) {
            __builtin_prefetch(&all[all[next].twin[k] >> 2]);
        }
    }
    if (!otr3_star_gather(star, triangulation, site)) {
        return false;
    }
    if (star->cell.n_vertices > 0) {
        otr3_place_vertices(&star->cell, triangulation->mesh.wide);
    }
    return true;
}
