/* A plane sweep. The first crossing shows between two neighbours on the sweep line (Shamos and
 * Hoey, FOCS 1976), unless it is at a corner, where the nesting of the rings shows it. Behind each
 * inside interval of the line, what is not yet cut off ends at a chain of reflex corners, and each
 * new corner cuts off what it sees of that chain (Hertel and Mehlhorn, FCT 1983). */
#include "dim2/shapes/ring_sweep.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/orientation.h"
#include "dim2/shapes/sweep_line.h"

enum { LOWER, UPPER };

typedef struct chain_link {
    otr_point at;
    struct chain_link *next[2]; /* towards the lower and the upper end */
} chain_link;

typedef struct corner_chain {
    chain_link *end[2];
    chain_link *latest;
} corner_chain;

/* A stretch of the sweep line, from one item to the next. */
typedef struct interval {
    bool inside;
    int32_t innermost;  /* of the rings round it */
    corner_chain chain; /* if it is inside */
} interval;

/* Item k + 1 of the line is side k, and stands for all sides that run along it there. */
typedef struct sweep_state {
    otr_rings *rings;
    otr_elements *triangles;
    otr_numbered_point *events; /* both ends of each side; with its number at the first, else -1 */
    otr_sweep_item *line;
    interval *above;               /* by item */
    const otr_ring_side **along;   /* by side: the next that its item stands for, or NULL */
    const otr_ring_side **leaving; /* the sides that leave the present corner */
    int32_t n_leaving;
    chain_link *links;
    int32_t n_links;
} sweep_state;

static chain_link *new_link(sweep_state *sweep, otr_point at)
{
    chain_link *link = &sweep->links[sweep->n_links++];
    *link = (chain_link){.at = at};
    return link;
}

/* Adds a corner at one end of a chain, and cuts off the triangles that it sees. */
static void extend(sweep_state *sweep, corner_chain *chain, int end, otr_point at)
{
    chain_link *last = chain->end[end];
    for (; last->next[!end]; last = last->next[!end]) {
        otr_point lower = end == LOWER ? last->at : last->next[LOWER]->at;
        otr_point upper = end == UPPER ? last->at : last->next[UPPER]->at;
        if (otr_orientation(lower, at, upper) <= 0) {
            break;
        }
        sweep->triangles->items[sweep->triangles->n++] =
            (otr_element){.corners = {lower, at, upper}};
    }
    chain->end[end] = chain->latest = last->next[end] = new_link(sweep, at);
    chain->latest->next[!end] = last;
}

/* A corner within an interval sees the chain's latest corner, and splits the chain there. */
static void split(sweep_state *sweep, corner_chain *lower, corner_chain *upper, otr_point at)
{
    chain_link *joint = lower->latest, *twin = new_link(sweep, joint->at);
    *upper = (corner_chain){{twin, twin}, twin};
    if (joint->next[UPPER]) {
        upper->end[UPPER] = lower->end[UPPER];
        twin->next[UPPER] = joint->next[UPPER];
        twin->next[UPPER]->next[LOWER] = twin;
    }
    joint->next[UPPER] = NULL;
    lower->end[UPPER] = joint;
    extend(sweep, lower, UPPER, at);
    extend(sweep, upper, LOWER, at);
}

static void merge(sweep_state *sweep, corner_chain *lower, corner_chain *upper, otr_point at)
{
    extend(sweep, lower, UPPER, at);
    extend(sweep, upper, LOWER, at);
    chain_link *joint = lower->latest;
    joint->next[UPPER] = upper->latest->next[UPPER];
    joint->next[UPPER]->next[LOWER] = joint;
    lower->end[UPPER] = upper->end[UPPER];
}

static corner_chain new_chain(sweep_state *sweep, otr_point at)
{
    chain_link *link = new_link(sweep, at);
    return (corner_chain){{link, link}, link};
}

static const otr_ring_side *side_of(const sweep_state *sweep, int32_t item)
{
    return &sweep->rings->sides[item - 1];
}

/* 1 if the point is above the side's line, 0 on it, -1 below. */
static int height_over(const otr_ring_side *side, otr_point at)
{
    return otr_same_point(side->ends[1].at, at)
               ? 0
               : otr_orientation(side->ends[0].at, side->ends[1].at, at);
}

static bool straddles(const otr_ring_side *side, const otr_ring_side *line)
{
    return height_over(line, side->ends[0].at) * height_over(line, side->ends[1].at) < 0;
}

/* Refuses an item that crosses the one above it. */
static otreg_status check_above(const sweep_state *sweep, int32_t item)
{
    if (item == OTR_FLOOR || sweep->line[item].above == OTR_NO_ITEM) {
        return OTREG_OK;
    }
    const otr_ring_side *lower = side_of(sweep, item),
                        *upper = side_of(sweep, sweep->line[item].above);
    return straddles(lower, upper) && straddles(upper, lower)
               ? otr_refuse_crossing(sweep->rings, lower, upper)
               : OTREG_OK;
}

static int32_t find_item_below(const sweep_state *sweep, otr_point at)
{
    int32_t below = OTR_FLOOR;
    for (int32_t item = sweep->line[OTR_FLOOR].child[1]; item != OTR_NO_ITEM;) {
        bool is_below = height_over(side_of(sweep, item), at) > 0;
        below = is_below ? item : below;
        item = sweep->line[item].child[is_below];
    }
    return below;
}

/* Lists the sides of an item that go on beyond the corner. Those of two items would cross there. */
static otreg_status list_passing(sweep_state *sweep, int32_t item, otr_point at)
{
    bool another_passes = sweep->n_leaving > 0;
    for (const otr_ring_side *side = side_of(sweep, item); side;
         side = sweep->along[side - sweep->rings->sides]) {
        if (!otr_same_point(side->ends[1].at, at)) {
            if (another_passes) {
                return otr_refuse_crossing(sweep->rings, sweep->leaving[0], side);
            }
            sweep->leaving[sweep->n_leaving++] = side;
        }
    }
    return OTREG_OK;
}

/* Removes the items through a corner, and finishes the intervals between them. `*top` becomes the
 * last of them, or stays OTR_NO_ITEM. */
static otreg_status remove_arriving(sweep_state *sweep, otr_point at, int32_t below, int32_t *top)
{
    sweep->n_leaving = 0;
    for (int32_t item; (item = sweep->line[below].above) != OTR_NO_ITEM &&
                       height_over(side_of(sweep, item), at) == 0;) {
        OTR_TRY(list_passing(sweep, item, at));
        if (*top != OTR_NO_ITEM && sweep->above[*top].inside) {
            extend(sweep, &sweep->above[*top].chain, LOWER, at);
        }
        otr_sweep_remove(sweep->line, *top = item);
    }
    return OTREG_OK;
}

static int turn_between(const otr_ring_side *a, const otr_ring_side *b)
{
    return otr_cross_sign(a->ends[0].at, a->ends[1].at, b->ends[0].at, b->ends[1].at);
}

/* Upwards, and outer rings first. */
static int compare_leaving(const void *first, const void *second)
{
    const otr_ring_side *a = *(const otr_ring_side *const *)first,
                        *b = *(const otr_ring_side *const *)second;
    int turn = turn_between(b, a),
        by_area = (a->ring_area < b->ring_area) - (a->ring_area > b->ring_area);
    return turn ? turn : by_area ? by_area : (a > b) - (a < b);
}

/* Inserts an item for each direction in which sides leave, and moves `*item` up to the last. The
 * interval above that is left without a chain. */
static otreg_status insert_leaving(sweep_state *sweep, otr_point at, int32_t *item)
{
    const otr_ring_side **leaving = sweep->leaving, *sides = sweep->rings->sides;
    int32_t n = sweep->n_leaving;
    qsort(leaving, (size_t)n, sizeof(const otr_ring_side *), compare_leaving);
    for (int32_t first = 0, end = 1; first < n; first = end++) {
        interval next = {sweep->above[*item].inside, .innermost = sweep->above[*item].innermost};
        for (; end < n && turn_between(leaving[first], leaving[end]) == 0; end++) {
            sweep->along[leaving[end - 1] - sides] = leaving[end];
        }
        sweep->along[leaving[end - 1] - sides] = NULL;
        OTR_TRY(
            otr_rings_step_across(sweep->rings, end - first, leaving + first, at, &next.innermost));
        next.inside ^= (end - first) % 2;
        if (next.inside && end < n) {
            next.chain = new_chain(sweep, at);
        }
        int32_t inserted = (int32_t)(leaving[first] - sides) + 1;
        otr_sweep_insert_above(sweep->line, *item, inserted);
        sweep->above[ *item = inserted] = next;
    }
    return OTREG_OK;
}

/* Carries the intervals below and above a corner past it. */
static void pass_chains(sweep_state *sweep, otr_point at, interval *lower, interval *upper,
                        bool any_arrived)
{
    if (!any_arrived && lower->inside) {
        split(sweep, &lower->chain, &upper->chain, at);
    } else if (sweep->n_leaving == 0 && lower->inside) {
        merge(sweep, &lower->chain, &upper->chain, at);
    } else {
        if (lower->inside) {
            extend(sweep, &lower->chain, UPPER, at);
        }
        if (upper->inside) {
            extend(sweep, &upper->chain, LOWER, at);
        }
    }
}

/* Takes the events of one corner, from `*event` on. */
static otreg_status pass_corner(sweep_state *sweep, int32_t *event)
{
    otr_point at = sweep->events[*event].at;
    int32_t below = find_item_below(sweep, at), top = OTR_NO_ITEM, last = below;
    OTR_TRY(remove_arriving(sweep, at, below, &top));
    for (; *event < 2 * sweep->rings->n_sides && otr_same_point(sweep->events[*event].at, at);
         ++*event) {
        if (sweep->events[*event].number >= 0) {
            sweep->leaving[sweep->n_leaving++] = &sweep->rings->sides[sweep->events[*event].number];
        }
    }
    interval upper = sweep->above[top == OTR_NO_ITEM ? below : top];
    pass_chains(sweep, at, &sweep->above[below], &upper, top != OTR_NO_ITEM);
    OTR_TRY(insert_leaving(sweep, at, &last));
    if (last != below) {
        sweep->above[last].chain = upper.chain;
        OTR_TRY(check_above(sweep, last));
    }
    return check_above(sweep, below);
}

static otreg_status run(sweep_state *sweep)
{
    int32_t n = sweep->rings->n_sides;
    for (int32_t k = 0; k < n; k++) {
        sweep->events[2 * k] = (otr_numbered_point){sweep->rings->sides[k].ends[0].at, k};
        sweep->events[2 * k + 1] = (otr_numbered_point){sweep->rings->sides[k].ends[1].at, -1};
    }
    otr_sort_points(2 * n, sweep->events);
    otr_sweep_start(sweep->line);
    sweep->above[OTR_FLOOR] = (interval){.innermost = OTR_NO_RING};
    for (int32_t event = 0; event < 2 * n;) {
        OTR_TRY(pass_corner(sweep, &event));
    }
    return OTREG_OK;
}

otreg_status otr_rings_triangulate(otr_rings *rings, otr_elements *triangles)
{
    /* At most n corners have 2 n triangles, and cut the sides into 2 n parts. Each corner takes a
     * link for each part that ends or starts there, and two more. */
    int32_t n = rings->n_sides;
    *triangles = (otr_elements){0, OTR_ALLOCATE(otr_element, 2 * n)};
    sweep_state sweep = {.rings = rings,
                         .triangles = triangles,
                         .events = OTR_ALLOCATE(otr_numbered_point, 2 * n),
                         .line = OTR_ALLOCATE(otr_sweep_item, n + 1),
                         .above = OTR_ALLOCATE(interval, n + 1),
                         .along = OTR_ALLOCATE(const otr_ring_side *, n),
                         .leaving = OTR_ALLOCATE(const otr_ring_side *, n),
                         .links = OTR_ALLOCATE(chain_link, 6 * n)};
    bool allocated = triangles->items && sweep.events && sweep.line && sweep.above && sweep.along &&
                     sweep.leaving && sweep.links;
    otreg_status status = allocated ? run(&sweep) : OTR_NO_MEMORY("the polygon's triangles");
    free(sweep.events);
    free(sweep.line);
    free(sweep.above);
    free(sweep.along);
    free(sweep.leaving);
    free(sweep.links);
    return status;
}
