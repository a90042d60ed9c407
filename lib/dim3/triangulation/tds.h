/* The triangulation data structure: tetrahedra of the sites together with the domain's sides.
 *
 * A vertex is a site, or ~k for side k, which acts as a point at infinity along its outward normal.
 * Each tetrahedron is thus a vertex of the cells within the domain, and no cell needs clipping.
 *
 * Face 4 t + k lies opposite vertex k of tetrahedron t. A face whose three vertices are sides is
 * its own twin. */
#ifndef OTR_DIM3_TRIANGULATION_TDS_H
#define OTR_DIM3_TRIANGULATION_TDS_H

#include "base/memory.h"
#include "dim3/predicates/domain.h"

#include <stdatomic.h>

typedef struct otr3_tetrahedron {
    int32_t vertex[4]; /* of a positive orientation; at least one is a site */
    int32_t twin[4];   /* of each face: the same face in the tetrahedron beyond it */
} otr3_tetrahedron;

typedef enum otr3_slot_state { OTR3_FREE, OTR3_LIVE, OTR3_IN_CAVITY } otr3_slot_state;

/* Zeroed at first, and released with free(at). */
typedef struct otr3_list {
    int32_t *at;
    size_t n, capacity;
} otr3_list;

/* Zeroed at first, but for the sites, the domain and `wide`. */
typedef struct otr3_tds {
    const otr_sites *sites;
    const otr3_domain *domain;
    bool wide; /* kernels may use the processor's wide vectors */
    otr3_tetrahedron *tetrahedron;
    uint8_t *state;
    int32_t n_slots, capacity; /* slots from n_slots on are free, and were never used */
    otr3_list free;            /* the other free slots */
    atomic_size_t n_taken;     /* of both kinds, since otr3_tds_settle() */
    void *memory;
} otr3_tds;

void otr3_tds_release(otr3_tds *mesh);

/* Whatever returns a bool here and in the rest of this folder is false for want of memory. The
 * mesh is then good only for a restart. */

/* Gives the whole domain to one site, and makes room for about n_sites. */
bool otr3_tds_restart(otr3_tds *mesh, int32_t site, int32_t n_sites);

/* Moves up to `count` free slots to a list that has the room. Threads may do so at once. */
void otr3_tds_take(otr3_tds *mesh, otr3_list *slots, size_t count);
/* Records what was taken, once no thread takes more. The next two begin with it. */
void otr3_tds_settle(otr3_tds *mesh);
/* Takes back a list of free slots, and empties it. */
bool otr3_tds_give_back(otr3_tds *mesh, otr3_list *slots);
/* Adds at least `count` slots. The tetrahedra move. */
bool otr3_tds_grow(otr3_tds *mesh, size_t count);

/* Some live tetrahedron. */
int32_t otr3_tds_any(const otr3_tds *mesh);

static inline bool otr3_list_reserve(otr3_list *list, size_t more)
{
    return OTR_RESERVE(list->at, list->capacity, list->n + more);
}

static inline bool otr3_list_push(otr3_list *list, int32_t item)
{
    if (!otr3_list_reserve(list, 1)) {
        return false;
    }
    list->at[list->n++] = item;
    return true;
}

/* The vertex opposite a face. */
static inline int32_t otr3_apex(const otr3_tetrahedron *all, int32_t face)
{
    return all[face >> 2].vertex[face & 3];
}

static inline int32_t otr3_twin(const otr3_tetrahedron *all, int32_t face)
{
    return all[face >> 2].twin[face & 3];
}

static inline void otr3_set_twin(otr3_tetrahedron *all, int32_t face, int32_t twin)
{
    all[face >> 2].twin[face & 3] = twin;
}

/* The place of corner i of face k. With vertex k after them, the three keep the orientation. */
static inline int otr3_face_place(int k, int i)
{
    static const uint8_t place[4][4] = {{2, 1, 3}, {0, 2, 3}, {1, 0, 3}, {0, 1, 2}};
    return place[k][i];
}

/* The k for which vertex[k] is this vertex. */
static inline int otr3_place_of(const int32_t vertex[4], int32_t which)
{
    return (vertex[1] == which) | 2 * (vertex[2] == which) | 3 * (vertex[3] == which);
}

/* Sites come after sides, so this is a site. */
static inline int32_t otr3_last_vertex(const int32_t vertex[4])
{
    int32_t first = vertex[0] > vertex[1] ? vertex[0] : vertex[1];
    int32_t second = vertex[2] > vertex[3] ? vertex[2] : vertex[3];
    return first > second ? first : second;
}

#endif
