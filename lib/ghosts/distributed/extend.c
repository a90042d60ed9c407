#include "ghosts/distributed/extend.h"

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"
#include "ghosts/distributed/cover.h"

#include <float.h>

/* In spacings, on each of two ranks' sides. Together they span the longest edges between random
 * sites, and leave room for their weights to change. */
#define MARGIN_2D 2.5
#define MARGIN_3D 1.6
/* Of the domain: above the error of a computed corner. */
#define CORNER_TOLERANCE 0x1p-40
enum {
    SAMPLE_SIZE = 32,    /* keeps a rank's outermost cells from filling the whole domain */
    THINNING_ROUNDS = 3, /* in which a rank may take only a part of the ghosts, or drop some */
    FEW_GHOSTS = 64      /* so few are kept, as saving them would cost a round */
};

static otr_aabb grown(int dimension, otr_aabb box, double margin)
{
    for (int axis = 0; axis < dimension; axis++) {
        box.low.x[axis] -= margin;
        box.high.x[axis] += margin;
    }
    return box;
}

static double longest_side(otr_aabb box)
{
    otr_coords side = otr_coords_minus(box.high, box.low);
    return otr_max(otr_max(side.x[0], side.x[1]), side.x[2]);
}

static double margin_for(int dimension, otr_aabb box, double n)
{
    return (dimension == 2 ? MARGIN_2D : MARGIN_3D) *
           otr_mean_spacing(otr_coords_minus(box.high, box.low), n);
}

/* The less of what the own sites and all sites suggest, as either may leave its box half empty. */
static void box_sites(const otr_diagram *common, otr_aabb *boxes)
{
    const otr_sites *sites = &common->sites;
    otr_aabb own = otr_empty_box;
    for (int32_t i = 0; i < sites->n; i++) {
        otr_aabb_include(&own, otr_site_coords(sites, i));
    }
    otr_aabb all = {otr_coords_scaled(own.low, -1), own.high};
    otr_space_reduce(&common->space, OTR_MAX, OTR_MAX_DIMENSION, all.low.x);
    otr_space_reduce(&common->space, OTR_MAX, OTR_MAX_DIMENSION, all.high.x);
    all.low = otr_coords_scaled(all.low, -1);
    double margin = margin_for(sites->dimension, all, (double)common->space.n_global);
    margin = sites->n > 1 ? otr_min(margin, margin_for(sites->dimension, own, sites->n)) : margin;
    for (int32_t i = 0; i < sites->n; i++) {
        otr_coords site = otr_site_coords(sites, i);
        boxes[i] = grown(sites->dimension, (otr_aabb){site, site}, margin);
    }
}

static void append_inbox(otr_words *words, const otr_inbox *inbox, int32_t size)
{
    for (int32_t k = 0; k < inbox->start[size]; k++) {
        otr_words_append(words, inbox->words[k]);
    }
}

/* What a choice of ghosts works with. */
typedef struct choice {
    otr_subdomain *subdomain;
    otr_aabb *boxes;
    otr_outbox outbox;
    otr_inbox inbox;
    int32_t *counts; /* two for each rank */
} choice;

static otreg_status begin(choice *c)
{
    const otr_site_space *space = &c->subdomain->common.space;
    c->boxes = OTR_ALLOCATE(otr_aabb, space->n);
    c->counts = OTR_ALLOCATE(int32_t, 2 * otr_space_ranks(space));
    OTR_TRY(otr_space_agree(space, c->boxes && c->counts ? OTREG_OK : OTR_NO_MEMORY("the ghosts")));
    return otr_outbox_init(&c->outbox, space);
}

static void end(choice *c)
{
    free(c->boxes);
    free(c->counts);
    otr_outbox_release(&c->outbox);
    otr_inbox_release(&c->inbox);
}

static otreg_status choose_nearby(choice *c)
{
    otr_subdomain *subdomain = c->subdomain;
    const otr_site_space *space = &subdomain->common.space;
    OTR_TRY(begin(c));
    box_sites(&subdomain->common, c->boxes);
    OTR_TRY(
        otr_find_overlapping_boxes(space, subdomain->common.sites.dimension, c->boxes, &c->outbox));
    OTR_TRY(otr_deliver(space, &c->outbox, &c->inbox));
    append_inbox(&subdomain->nearby, &c->inbox, c->outbox.size);
    for (uint64_t k = 1; k <= SAMPLE_SIZE && space->n > 0; k++) {
        int64_t number = (int64_t)(otr_hash(k) % (uint64_t)space->n_global);
        if (!otr_subdomain_owns(subdomain, number)) {
            otr_words_append(&subdomain->nearby, number);
        }
    }
    otr_words_sort(&subdomain->nearby);
    return OTREG_OK;
}

otreg_status otr_subdomain_choose_nearby(otr_subdomain *subdomain)
{
    if (subdomain->common.space.communicator->size == 1) {
        return OTREG_OK;
    }
    choice c = {.subdomain = subdomain};
    otreg_status status = choose_nearby(&c);
    end(&c);
    return status;
}

static otreg_status box_cell(otr_subdomain *subdomain, int32_t place, otr_polytopes *cell,
                             otr_aabb *box)
{
    otr_diagram *local = subdomain->local.diagram;
    otr_polytopes_clear(cell, local->sites.dimension);
    OTR_TRY(local->table->get_cell(local, place, OTR_WITHIN_HULL, cell));
    *box = otr_empty_box;
    for (int32_t k = 0; k < cell->n_vertices; k++) {
        otr_aabb_include(box, otr_coords_at(cell->dimension, cell->vertices, k));
    }
    return cell->failed ? OTR_NO_MEMORY("a cell") : OTREG_OK;
}

/* With a margin by the cell's own size, so that the ghosts last for some more weights. */
static otreg_status box_cells(otr_subdomain *subdomain, otr_aabb *boxes)
{
    const otreg_prior *prior = subdomain->common.prior;
    const int dimension = prior->dimension;
    double widest = margin_for(dimension, prior->box, (double)subdomain->common.space.n_global) / 2;
    double rounding = CORNER_TOLERANCE * longest_side(prior->box) +
                      4 * DBL_EPSILON * otr_coords_length(prior->centre);
    otr_polytopes cell = {0};
    otreg_status status = OTREG_OK;
    for (int32_t k = 0; status == OTREG_OK && k < subdomain->local.diagram->sites.n; k++) {
        int32_t site = subdomain->local.source[k];
        if (site >= 0) {
            status = box_cell(subdomain, k, &cell, &boxes[site]);
        }
        if (site >= 0 && status == OTREG_OK && cell.n_vertices > 0) {
            double margin = otr_min(longest_side(boxes[site]) / (dimension - 1), widest);
            boxes[site] = grown(dimension, boxes[site], margin + rounding);
        }
    }
    otr_polytopes_release(&cell);
    return status;
}

/* Cells that lack their neighbours are far too large, and meet many that do not matter. A rank that
 * is offered too many asks for a random part, which shrinks its cells for the next round. Returns
 * whether it did. */
static bool thin_out(choice *c, int round)
{
    const otr_subdomain *subdomain = c->subdomain;
    otr_communicator *communicator = subdomain->common.space.communicator;
    int32_t *sent = c->counts, *received = c->counts + communicator->size;
    for (int32_t rank = 0; rank < communicator->size; rank++) {
        sent[rank] = (int32_t)c->outbox.to[rank].n;
    }
    communicator->table->transpose(communicator, sent, received);
    int64_t offered = 0, share = subdomain->common.space.n / 8 + FEW_GHOSTS;
    for (int32_t rank = 0; rank < communicator->size; rank++) {
        offered += received[rank];
    }
    int32_t stride = offered > 2 * (subdomain->halo->n + share) ? (int32_t)(offered / share) : 1;
    communicator->table->gather(communicator, sizeof stride, &stride, received);
    for (int32_t rank = 0; rank < communicator->size; rank++) {
        otr_words *offer = &c->outbox.to[rank];
        size_t n = 0;
        for (size_t k = 0; k < offer->n; k++) {
            offer->at[n] = offer->at[k];
            n += otr_hash((uint64_t)offer->at[k] * THINNING_ROUNDS + (uint64_t)round) %
                     (uint64_t)received[rank] ==
                 0;
        }
        offer->n = n;
    }
    return stride > 1;
}

/* Ghosts that no longer matter are dropped once they are many. Some may have kept own sites hidden,
 * and return in the next round; so the count must double before they are dropped again. */
static bool has_many_idle(const otr_subdomain *subdomain, const otr_words *wanted)
{
    const otr_halo *halo = subdomain->halo;
    int64_t n_idle = halo->n;
    for (size_t k = 0; k < wanted->n; k++) {
        n_idle -= otr_halo_find(halo, wanted->at[k]) >= 0;
    }
    return n_idle > subdomain->common.space.n / 4 + FEW_GHOSTS && subdomain->n_settled >= 0 &&
           halo->n > 2 * subdomain->n_settled;
}

static otreg_status choose_by_cells(choice *c, int round, otr_words *wanted, bool *thinned)
{
    otr_subdomain *subdomain = c->subdomain;
    const otr_site_space *space = &subdomain->common.space;
    OTR_TRY(begin(c));
    OTR_TRY(otr_space_agree(space, space->n > 0 ? box_cells(subdomain, c->boxes) : OTREG_OK));
    OTR_TRY(
        otr_find_overlapping_boxes(space, subdomain->common.sites.dimension, c->boxes, &c->outbox));
    *thinned = round < THINNING_ROUNDS && thin_out(c, round);
    OTR_TRY(otr_deliver(space, &c->outbox, &c->inbox));
    append_inbox(wanted, &c->inbox, c->outbox.size);
    for (size_t k = 0; k < subdomain->nearby.n; k++) {
        otr_words_append(wanted, subdomain->nearby.at[k]);
    }
    otr_words_sort(wanted);
    return OTREG_OK;
}

otreg_status otr_subdomain_extend(otr_subdomain *subdomain, int round, otr_words *wanted,
                                  bool *is_complete)
{
    choice c = {.subdomain = subdomain};
    bool thinned = false;
    otreg_status status = choose_by_cells(&c, round, wanted, &thinned);
    end(&c);
    OTR_TRY(status);
    bool drops = round < THINNING_ROUNDS && !thinned && has_many_idle(subdomain, wanted);
    subdomain->n_settled = drops ? -1 : subdomain->n_settled;
    *is_complete = !otr_space_any(&subdomain->common.space, thinned || drops);
    return drops ? otr_subdomain_set_ghosts(subdomain, wanted)
                 : otr_subdomain_add_ghosts(subdomain, wanted);
}
