#include "ghosts/distributed/verify.h"

#include "base/error.h"
#include "base/memory.h"

/* Ends a list of requests. */
enum { NONE = -1 };

/* That a rank asks for the neighbours of an own site. */
typedef struct request {
    int32_t rank, next;
} request;

/* Arrays for each site go by places in the local diagram's Hilbert order. */
typedef struct verification {
    otr_patch *patch;
    otr_words *missing;
    bool is_refuted;
    otr_outbox outbox;
    otr_inbox inbox;
    uint8_t *marked;
    int32_t *last_told;     /* one more than the rank that was last sent the site's number */
    int32_t *first_request; /* set only where marked */
    request *requests;
} verification;

/* Skips most repeats, as the simplices round a site tend to concern one rank. */
static void tell(verification *v, int32_t rank, int32_t place)
{
    if (v->last_told[place] != rank + 1) {
        v->last_told[place] = rank + 1;
        int32_t point = v->patch->local.diagram->sites.caller_index[place];
        otr_words_append(&v->outbox.to[rank], otr_patch_number(v->patch, point));
    }
}

static void require(verification *v, int64_t number)
{
    if (!otr_patch_owns(v->patch, number) && otr_halo_find(v->patch->halo, number) < 0) {
        otr_words_append(v->missing, number);
        v->is_refuted = true;
    }
}

static void post_pairs_of(verification *v, int n_vertices, const int32_t *vertex)
{
    const int32_t *source = v->patch->local.source;
    for (int own = 0; own < n_vertices; own++) {
        for (int k = 0; k < n_vertices && vertex[own] >= 0 && source[vertex[own]] >= 0; k++) {
            if (vertex[k] >= 0 && source[vertex[k]] < 0) {
                int32_t rank = v->last_told[vertex[k]] - 1;
                rank = rank >= 0 ? rank : otr_patch_owner(v->patch, v->patch->halo->number[~source[vertex[k]]]);
                tell(v, rank, vertex[k]);
                tell(v, rank, vertex[own]);
            }
        }
    }
}

/* Sends both ends of each edge between an own site and a ghost to the ghost's owner. */
static otreg_status post_pairs(verification *v)
{
    otr_local_diagram *local = &v->patch->local;
    const otr_sites *sites = &local->diagram->sites;
    v->marked = OTR_ALLOCATE(uint8_t, sites->n);
    v->last_told = OTR_ALLOCATE_ZEROED(int32_t, sites->n);
    v->first_request = OTR_ALLOCATE(int32_t, sites->n);
    if (!v->marked || !v->last_told || !v->first_request) {
        return OTR_NO_MEMORY("the ghosts");
    }
    for (int32_t k = 0; k < sites->n; k++) {
        v->marked[k] = local->source[k] < 0;
    }
    OTR_TRY(otr_local_list_simplices(local, v->marked));
    for (int32_t k = 0; k < local->simplices.n; k += sites->dimension + 1) {
        post_pairs_of(v, sites->dimension + 1, local->simplices.at + k);
    }
    return OTREG_OK;
}

enum { UNASKED, ASKED, ANSWERED };

static void read_pairs(verification *v)
{
    const otr_patch *patch = v->patch;
    for (int32_t k = 0; k < patch->local.diagram->sites.n; k++) {
        v->marked[k] = UNASKED;
        v->last_told[k] = 0;
    }
    for (int32_t rank = 0; rank < v->outbox.size; rank++) {
        for (int32_t k = v->inbox.start[rank]; k < v->inbox.start[rank + 1]; k++) {
            int64_t number = v->inbox.words[k];
            require(v, number);
            if (otr_patch_owns(patch, number)) {
                int32_t place = patch->local.position[number - patch->common.space.first];
                v->requests[k] = (request){rank, v->marked[place] ? v->first_request[place] : NONE};
                v->first_request[place] = k;
                v->marked[place] = ASKED;
            }
        }
    }
}

static void answer_from(verification *v, int n_vertices, const int32_t *vertex)
{
    for (int asked = 0; asked < n_vertices; asked++) {
        if (vertex[asked] < 0 || v->marked[vertex[asked]] == UNASKED) {
            continue;
        }
        v->marked[vertex[asked]] = ANSWERED;
        for (int32_t r = v->first_request[vertex[asked]]; r != NONE; r = v->requests[r].next) {
            for (int k = 0; k < n_vertices; k++) {
                if (vertex[k] >= 0) {
                    tell(v, v->requests[r].rank, vertex[k]);
                }
            }
        }
    }
}

/* Sends each rank the neighbours of the sites that it asked about. */
static otreg_status answer(verification *v)
{
    otr_local_diagram *local = &v->patch->local;
    const otr_sites *sites = &local->diagram->sites;
    v->requests = OTR_ALLOCATE(request, v->inbox.start[v->outbox.size]);
    if (!v->requests) {
        return OTR_NO_MEMORY("the ghosts");
    }
    read_pairs(v);
    OTR_TRY(otr_local_list_simplices(local, v->marked));
    for (int32_t k = 0; k < local->simplices.n; k += sites->dimension + 1) {
        answer_from(v, sites->dimension + 1, local->simplices.at + k);
    }
    for (int32_t k = 0; k < sites->n; k++) {
        v->is_refuted |= v->marked[k] == ASKED; /* it has no cell */
    }
    return OTREG_OK;
}

static otreg_status verify(verification *v, bool *is_exact)
{
    const otr_diagram *common = &v->patch->common;
    const otr_site_space *space = &common->space;
    OTR_TRY(otr_outbox_init(&v->outbox, space));
    OTR_TRY(otr_space_agree(space, space->n > 0 ? post_pairs(v) : OTREG_OK));
    OTR_TRY(otr_deliver(space, &v->outbox, &v->inbox));
    OTR_TRY(otr_space_agree(space, space->n > 0 ? answer(v) : OTREG_OK));
    OTR_TRY(otr_deliver(space, &v->outbox, &v->inbox));
    for (int32_t k = 0; k < v->inbox.start[v->outbox.size]; k++) {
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

otreg_status otr_patch_verify(otr_patch *patch, otr_words *missing, bool *is_exact)
{
    verification v = {.patch = patch, .missing = missing};
    otreg_status status = verify(&v, is_exact);
    otr_outbox_release(&v.outbox);
    otr_inbox_release(&v.inbox);
    free(v.marked);
    free(v.last_told);
    free(v.first_request);
    free(v.requests);
    return status;
}
