#include "ghosts/distributed/cover.h"

#include "base/error.h"
#include "base/memory.h"

/* A pixel is then well below the spacing of the sites, and a mask is a byte for each of them. */
enum { PIXELS_PER_BOX = 8, WORD = 64 };

/* A word of its mask holds pixels that follow each other along the first axis. */
typedef struct grid {
    otr_aabb bounds;
    otr_coords scale;
    int64_t count[OTR_MAX_DIMENSION];
} grid;

typedef struct pixel_range {
    int64_t first[OTR_MAX_DIMENSION], last[OTR_MAX_DIMENSION];
} pixel_range;

static bool meet(const otr_aabb *a, const otr_aabb *b)
{
    bool found = true;
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        found &= (a->low.x[axis] <= b->high.x[axis]) & (b->low.x[axis] <= a->high.x[axis]);
    }
    return found;
}

static grid grid_over(int dimension, int32_t n, const otr_aabb *boxes)
{
    grid made = {.bounds = otr_empty_box, .count = {1, 1, 1}};
    double n_boxes = 0;
    for (int32_t i = 0; i < n; i++) {
        if (boxes[i].low.x[0] <= boxes[i].high.x[0]) {
            otr_aabb_include(&made.bounds, boxes[i].low);
            otr_aabb_include(&made.bounds, boxes[i].high);
            n_boxes++;
        }
    }
    double count = ceil(pow(PIXELS_PER_BOX * n_boxes, 1.0 / dimension));
    for (int axis = 0; n_boxes > 0 && axis < dimension; axis++) {
        double width = made.bounds.high.x[axis] - made.bounds.low.x[axis];
        made.count[axis] = (int64_t)count;
        made.scale.x[axis] = count / otr_max(width, 0x1p-500);
    }
    return made;
}

static int64_t words_per_row(const grid *g)
{
    return (g->count[0] + WORD - 1) / WORD;
}

/* It never falls as x grows, so boxes that meet share a pixel, whatever the rounding. */
static int64_t pixel_of(const grid *g, int axis, double x)
{
    double place = (x - g->bounds.low.x[axis]) * g->scale.x[axis];
    return (int64_t)otr_min(otr_max(place, 0), (double)(g->count[axis] - 1));
}

static pixel_range pixels_of(const grid *g, const otr_aabb *box)
{
    pixel_range range;
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        range.first[axis] = pixel_of(g, axis, box->low.x[axis]);
        range.last[axis] = pixel_of(g, axis, box->high.x[axis]);
    }
    return range;
}

static uint64_t bits_in_word(const pixel_range *range, int64_t word)
{
    uint64_t from =
        word == range->first[0] / WORD ? UINT64_MAX << range->first[0] % WORD : UINT64_MAX;
    return word == range->last[0] / WORD ? from & UINT64_MAX >> (WORD - 1 - range->last[0] % WORD)
                                         : from;
}

/* Sets the box's pixels, or else tells whether one of them is set. */
static inline bool visit(const grid *g, uint64_t *mask, const otr_aabb *box, bool set)
{
    if (!meet(box, &g->bounds)) {
        return false;
    }
    pixel_range range = pixels_of(g, box);
    for (int64_t word = range.first[0] / WORD; word <= range.last[0] / WORD; word++) {
        uint64_t bits = bits_in_word(&range, word);
        for (int64_t z = range.first[2]; z <= range.last[2]; z++) {
            uint64_t *column = mask + (word * g->count[2] + z) * g->count[1];
            for (int64_t y = range.first[1]; y <= range.last[1]; y++) {
                if (set) {
                    column[y] |= bits;
                } else if (column[y] & bits) {
                    return true;
                }
            }
        }
    }
    return false;
}

static otreg_status post_mask(const otr_site_space *space, const grid *grids, const otr_aabb *boxes,
                              otr_outbox *outbox)
{
    const grid *own = &grids[otr_space_rank(space)];
    int64_t n_words = words_per_row(own) * own->count[1] * own->count[2];
    uint64_t *mask = OTR_ALLOCATE_ZEROED(uint64_t, n_words);
    if (!mask) {
        return OTR_NO_MEMORY("the ghosts");
    }
    for (int32_t i = 0; i < space->n; i++) {
        visit(own, mask, &boxes[i], true);
    }
    for (const grid *other = grids; other < grids + outbox->size; other++) {
        for (int64_t k = 0; other != own && k < n_words && meet(&own->bounds, &other->bounds);
             k++) {
            otr_words_append(&outbox->to[other - grids], (int64_t)mask[k]);
        }
    }
    free(mask);
    return OTREG_OK;
}

static otreg_status find(const otr_site_space *space, const grid *grids, const otr_aabb *boxes,
                         otr_inbox *masks, otr_outbox *outbox)
{
    OTR_TRY(otr_space_agree(space, post_mask(space, grids, boxes, outbox)));
    OTR_TRY(otr_deliver(space, outbox, masks));
    for (int32_t rank = 0; rank < outbox->size; rank++) {
        uint64_t *mask = (uint64_t *)masks->words + masks->start[rank];
        for (int32_t i = 0; i < space->n && masks->start[rank + 1] > masks->start[rank]; i++) {
            if (visit(&grids[rank], mask, &boxes[i], false)) {
                otr_words_append(&outbox->to[rank], space->first + i);
            }
        }
    }
    return OTREG_OK;
}

otreg_status otr_find_overlapping_boxes(const otr_site_space *space, int dimension,
                                        const otr_aabb *boxes, otr_outbox *outbox)
{
    otr_communicator *communicator = space->communicator;
    grid *grids = OTR_ALLOCATE(grid, communicator->size);
    otr_inbox masks = {0};
    otreg_status status = otr_space_agree(space, grids ? OTREG_OK : OTR_NO_MEMORY("the ghosts"));
    if (status == OTREG_OK) {
        grid own = grid_over(dimension, space->n, boxes);
        communicator->table->gather(communicator, sizeof own, &own, grids);
        status = find(space, grids, boxes, &masks, outbox);
    }
    otr_inbox_release(&masks);
    free(grids);
    return status;
}
