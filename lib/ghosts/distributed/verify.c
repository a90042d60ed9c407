#include "ghosts/distributed/verify.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

/* Ends a list. */
enum { NONE = -1 };
enum { UNASKED, ASKED, ANSWERED };

/* Of a list that belongs to an own site: a ghost that it borders on, or a rank that asks for its
 * neighbours. */
typedef struct node {
    int32_t item, next;
} node;

/* Arrays for each site go by places in the local diagram's Hilbert order. */
typedef struct verification {
    otr_subdomain *subdomain;
    otr_words *missing;
    bool is_refuted, is_out_of_memory;
    otr_outbox pairs, needed;
    otr_inbox inbox;
    uint8_t *marked;
    int32_t *owner;         /* of each ghost */
    int32_t *last_told;     /* one more than the rank that was last told that it needs the site */
    int32_t *first_edge;    /* set only where that is not 0 */
    int32_t *first_request; /* set only where asked */
    node *nodes;
    size_t n_nodes, capacity;
} verification;

static int64_t number_at(const verification *v, int32_t place)
{
    return otr_subdomain_number(v->subdomain,
                                v->subdomain->local.diagram->sites.caller_index[place]);
}

static void push(verification *v, int32_t *first, int32_t item)
{
    if (v->n_nodes < INT32_MAX && OTR_RESERVE(v->nodes, v->capacity, v->n_nodes + 1)) {
        v->nodes[v->n_nodes] = (node){item, *first};
        *first = (int32_t)v->n_nodes++;
    } else {
        v->is_out_of_memory = true;
    }
}

static bool has_edge(const verification *v, int32_t place, int32_t ghost)
{
    int32_t k = v->last_told[place] ? v->first_edge[place] : NONE;
    while (k != NONE && v->nodes[k].item != ghost) {
        k = v->nodes[k].next;
    }
    return k != NONE;
}

/* Tells a rank that it needs these sites. Skips most repeats, as the simplices round a site tend to
 * concern one rank. */
static void tell(verification *v, int32_t rank, int n_vertices, const int32_t *vertex)
{
    for (const int32_t *place = vertex; place < vertex + n_vertices; place++) {
        if (*place >= 0 && v->last_told[*place] != rank + 1) {
            v->first_edge[*place] = v->last_told[*place] ? v->first_edge[*place] : NONE;
            v->last_told[*place] = rank + 1;
            otr_words_append(&v->needed.to[rank], number_at(v, *place));
        }
    }
}

static void require(verification *v, int64_t number)
{
    if (!otr_subdomain_owns(v->subdomain, number) &&
        otr_halo_find(v->subdomain->halo, number) < 0) {
        otr_words_append(v->missing, number);
        v->is_refuted = true;
    }
}

static void post_edges_of(verification *v, int n_vertices, const int32_t *vertex)
{
    const int32_t *source = v->subdomain->local.source;
    for (int own = 0; own < n_vertices; own++) {
        for (int k = 0; k < n_vertices && vertex[own] >= 0 && source[vertex[own]] >= 0; k++) {
            if (vertex[k] < 0 || source[vertex[k]] >= 0) {
                continue;
            }
            int32_t ghost = ~source[vertex[k]], rank = v->owner[ghost];
            tell(v, rank, n_vertices, vertex);
            if (!has_edge(v, vertex[own], ghost)) {
                push(v, &v->first_edge[vertex[own]], ghost);
                otr_words_append(&v->pairs.to[rank], number_at(v, vertex[k]));
                otr_words_append(&v->pairs.to[rank], number_at(v, vertex[own]));
            }
        }
    }
}

/* For each edge between an own site and a ghost, the ghost's owner gets its ends, and needs the
 * sites round it. */
static otreg_status post_edges(verification *v)
{
    otr_local_diagram *local = &v->subdomain->local;
    const otr_sites *sites = &local->diagram->sites;
    const otr_halo *halo = v->subdomain->halo;
    v->marked = OTR_ALLOCATE(uint8_t, sites->n);
    v->owner = OTR_ALLOCATE(int32_t, halo->n);
    v->last_told = OTR_ALLOCATE_ZEROED(int32_t, sites->n);
    v->first_edge = OTR_ALLOCATE(int32_t, sites->n);
    v->first_request = OTR_ALLOCATE(int32_t, sites->n);
    if (!v->marked || !v->owner || !v->last_told || !v->first_edge || !v->first_request) {
        return OTR_NO_MEMORY("the ghosts");
    }
    for (int32_t k = 0; k < halo->n; k++) {
        v->owner[k] = otr_subdomain_owner(v->subdomain, halo->number[k]);
    }
    for (int32_t k = 0; k < sites->n; k++) {
        v->marked[k] = local->source[k] < 0;
    }
    OTR_TRY(otr_local_list_simplices(local, v->marked));
    for (int32_t k = 0; k < local->simplices.n; k += sites->dimension + 1) {
        post_edges_of(v, sites->dimension + 1, local->simplices.at + k);
    }
    return v->is_out_of_memory ? OTR_NO_MEMORY("the ghosts") : OTREG_OK;
}

/* Marks the own ends of the edges that only the other rank has. Returns whether there are any. */
static bool read_edges(verification *v)
{
    const otr_subdomain *subdomain = v->subdomain;
    memset(v->marked, UNASKED, (size_t)subdomain->local.diagram->sites.n);
    bool found = false;
    for (int32_t rank = 0; rank < v->pairs.size; rank++) {
        for (int32_t k = v->inbox.start[rank]; k < v->inbox.start[rank + 1]; k += 2) {
            int32_t place =
                subdomain->local.position[v->inbox.words[k] - subdomain->common.space.first];
            if (!has_edge(v, place, otr_halo_find(subdomain->halo, v->inbox.words[k + 1]))) {
                require(v, v->inbox.words[k + 1]);
                v->first_request[place] = v->marked[place] ? v->first_request[place] : NONE;
                push(v, &v->first_request[place], rank);
                v->marked[place] = ASKED;
                found = true;
            }
        }
    }
    return found;
}

static void answer_from(verification *v, int n_vertices, const int32_t *vertex)
{
    for (const int32_t *place = vertex; place < vertex + n_vertices; place++) {
        if (*place >= 0 && v->marked[*place] != UNASKED) {
            v->marked[*place] = ANSWERED;
            for (int32_t k = v->first_request[*place]; k != NONE; k = v->nodes[k].next) {
                tell(v, v->nodes[k].item, n_vertices, vertex);
            }
        }
    }
}

/* A rank with an edge that this one lacks needs all neighbours of its end here. */
static otreg_status answer(verification *v)
{
    otr_local_diagram *local = &v->subdomain->local;
    const otr_sites *sites = &local->diagram->sites;
    if (!read_edges(v)) {
        return OTREG_OK;
    }
    OTR_TRY(v->is_out_of_memory ? OTR_NO_MEMORY("the ghosts")
                                : otr_local_list_simplices(local, v->marked));
    for (int32_t k = 0; k < local->simplices.n; k += sites->dimension + 1) {
        answer_from(v, sites->dimension + 1, local->simplices.at + k);
    }
    v->is_refuted |= memchr(v->marked, ASKED, (size_t)sites->n) != NULL; /* it has no cell */
    return OTREG_OK;
}

static otreg_status verify(verification *v, bool *is_exact)
{
    const otr_diagram *common = &v->subdomain->common;
    const otr_site_space *space = &common->space;
    OTR_TRY(otr_outbox_init(&v->pairs, space));
    OTR_TRY(otr_outbox_init(&v->needed, space));
    OTR_TRY(otr_space_agree(space, space->n > 0 ? post_edges(v) : OTREG_OK));
    OTR_TRY(otr_deliver(space, &v->pairs, &v->inbox));
    OTR_TRY(otr_space_agree(space, space->n > 0 ? answer(v) : OTREG_OK));
    OTR_TRY(otr_deliver(space, &v->needed, &v->inbox));
    for (int32_t k = 0; k < v->inbox.start[v->needed.size]; k++) {
        require(v, v->inbox.words[k]);
    }
    double sums[] = {v->is_refuted, 0};
    for (int32_t i = 0; i < space->n; i++) {
        sums[1] += common->mass[i];
    }
    otr_space_reduce(space, OTR_SUM, 2, sums);
    *is_exact = sums[0] == 0 && sums[1] < 1.5 * common->prior->mass; /* a whole multiple of it */
    return OTREG_OK;
}

otreg_status otr_subdomain_verify(otr_subdomain *subdomain, otr_words *missing, bool *is_exact)
{
    verification v = {.subdomain = subdomain, .missing = missing};
    otreg_status status = verify(&v, is_exact);
    otr_outbox_release(&v.pairs);
    otr_outbox_release(&v.needed);
    otr_inbox_release(&v.inbox);
    free(v.marked);
    free(v.last_told);
    free(v.first_request);
    free(v.first_edge);
    free(v.owner);
    free(v.nodes);
    return status;
}
