#include "dim3/triangulation/tds.h"

#include <string.h>

enum {
    SLOTS_PER_SITE = 7,  /* random sites have 6.77 tetrahedra each, and a grid's 6 */
    MOST_SLOTS = 1 << 29 /* faces are numbered in 32 bits */
};

void otr3_tds_release(otr3_tds *mesh)
{
    free(mesh->memory);
    free(mesh->state);
    free(mesh->free.at);
    *mesh = (otr3_tds){0};
}

static bool set_capacity(otr3_tds *mesh, size_t capacity)
{
    const size_t size = sizeof(otr3_tetrahedron);
    char *memory = otr_allocate(capacity + 1, size);
    uint8_t *state = OTR_ALLOCATE_ZEROED(uint8_t, capacity);
    if (!memory || !state) {
        free(memory);
        free(state);
        return false;
    }
    void *aligned = memory + -(uintptr_t)memory % size; /* so that none straddles cache lines */
    if (mesh->n_slots > 0) {
        memcpy(aligned, mesh->tetrahedron, (size_t)mesh->n_slots * size);
        memcpy(state, mesh->state, (size_t)mesh->n_slots);
    }
    free(mesh->memory);
    free(mesh->state);
    mesh->memory = memory;
    mesh->tetrahedron = aligned;
    mesh->state = state;
    mesh->capacity = (int32_t)capacity;
    return true;
}

/* By an eighth where memory counts most, and faster once the sites prove to need far more. */
bool otr3_tds_grow(otr3_tds *mesh, size_t count)
{
    otr3_tds_settle(mesh);
    size_t capacity = (size_t)mesh->capacity;
    bool usual = capacity < (size_t)2 * SLOTS_PER_SITE * (size_t)mesh->sites->n;
    size_t wanted = capacity + count + capacity / (usual ? 8 : 2);
    return capacity + count <= MOST_SLOTS &&
           set_capacity(mesh, wanted < MOST_SLOTS ? wanted : MOST_SLOTS);
}

static otr3_tetrahedron at_corner(const otr3_domain *domain, int32_t t, int32_t site)
{
    const otr3_corner *corner = &domain->corners[t];
    otr3_tetrahedron result = {{site}, {4 * t}};
    for (int k = 0; k < 3; k++) {
        const int32_t *back = domain->corners[corner->next[k]].next;
        result.vertex[k + 1] = ~corner->side[k];
        result.twin[k + 1] = 4 * corner->next[k] + 1 + (back[1] == t) + 2 * (back[2] == t);
    }
    return result;
}

bool otr3_tds_restart(otr3_tds *mesh, int32_t site, int32_t n_sites)
{
    const int32_t n_corners = mesh->domain->n_corners;
    size_t wanted = SLOTS_PER_SITE * (size_t)n_sites + 2 * (size_t)n_corners;
    wanted = wanted < MOST_SLOTS ? wanted : MOST_SLOTS;
    otr3_tds_settle(mesh);
    if (mesh->n_slots > 0) {
        memset(mesh->state, OTR3_FREE, (size_t)mesh->n_slots);
    }
    mesh->n_slots = 0;
    mesh->free.n = 0;
    if (wanted > (size_t)mesh->capacity && !set_capacity(mesh, wanted)) {
        return false;
    }
    for (int32_t t = 0; t < n_corners; t++) {
        mesh->tetrahedron[t] = at_corner(mesh->domain, t, site);
        mesh->state[t] = OTR3_LIVE;
    }
    mesh->n_slots = n_corners;
    return true;
}

/* The list of free slots is taken from its end, and then the unused ones in order. */
void otr3_tds_take(otr3_tds *mesh, otr3_list *slots, size_t count)
{
    const size_t listed = mesh->free.n, total = listed + (size_t)(mesh->capacity - mesh->n_slots);
    size_t first = atomic_fetch_add_explicit(&mesh->n_taken, count, memory_order_relaxed);
    for (size_t end = first + count < total ? first + count : total; end > first; end--) {
        slots->at[slots->n++] = end <= listed ? mesh->free.at[listed - end]
                                              : mesh->n_slots + (int32_t)(end - 1 - listed);
    }
}

void otr3_tds_settle(otr3_tds *mesh)
{
    size_t taken = atomic_exchange(&mesh->n_taken, 0);
    size_t listed = taken < mesh->free.n ? taken : mesh->free.n;
    size_t unused = (size_t)(mesh->capacity - mesh->n_slots);
    mesh->free.n -= listed;
    mesh->n_slots += (int32_t)(taken - listed < unused ? taken - listed : unused);
}

bool otr3_tds_give_back(otr3_tds *mesh, otr3_list *slots)
{
    otr3_tds_settle(mesh);
    if (!otr3_list_reserve(&mesh->free, slots->n)) {
        return false;
    }
    while (slots->n > 0) {
        mesh->free.at[mesh->free.n++] = slots->at[--slots->n];
    }
    return true;
}

int32_t otr3_tds_any(const otr3_tds *mesh)
{
    int32_t t = 0;
    while (mesh->state[t] != OTR3_LIVE) {
        t++;
    }
    return t;
}
