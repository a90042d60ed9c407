/* The sides on the sweep line bound intervals that are inside and outside in turn. The first place
 * where the polygon meets itself shows between two neighbours on the line (Shamos and Hoey, FOCS
 * 1976). Behind each inside interval, what is not yet cut off ends at a chain of reflex corners,
 * and each new corner cuts off what it sees of that chain (Hertel and Mehlhorn, FCT 1983). */
#include "dim2/shapes/outline.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/orientation.h"
#include "dim2/shapes/sweep_line.h"

static void copy_distinct(otr_outline *outline, int32_t n_vertices, const double *vertices)
{
    for (int32_t k = 0; k < n_vertices; k++) {
        otr_point at = otr_point_at(vertices, k);
        if (!otr_same_point(at, otr_point_at(vertices, (k + 1) % n_vertices))) {
            outline->corners[outline->n++] = (otr_numbered_point){at, k};
        }
    }
}

static otreg_status drop_collinear(otr_outline *outline)
{
    otr_numbered_point *corners = outline->corners;
    int32_t n = outline->n;
    otr_point first = corners[0].at;
    otr_point before = corners[n - 1].at;
    outline->n = 0;
    for (int32_t k = 0; k < n; k++) {
        otr_point at = corners[k].at;
        otr_point after = k + 1 < n ? corners[k + 1].at : first;
        if (otr_orientation(before, at, after) != 0) {
            corners[outline->n++] = corners[k];
        } else if (otr_precedes(before, at) != otr_precedes(at, after)) {
            return OTR_REFUSE("the polygon intersects itself: it doubles back at vertex %d, "
                              "(%.15g, %.15g)",
                              corners[k].number, at.x, at.y);
        }
        before = at;
    }
    return OTREG_OK;
}

otreg_status otr_outline_init(otr_outline *outline, int32_t n_vertices, const double *vertices)
{
    *outline = (otr_outline){0, OTR_ALLOCATE_ZEROED(otr_numbered_point, n_vertices)};
    if (!outline->corners) {
        return OTR_NO_MEMORY("the polygon");
    }
    copy_distinct(outline, n_vertices, vertices);
    return drop_collinear(outline);
}

bool otr_outline_is_hull(const otr_outline *outline, const otr_domain *hull)
{
    int32_t n = outline->n, start = 0;
    while (start < n && !otr_same_point(outline->corners[start].at, hull->corners[0])) {
        start++;
    }
    bool forward = n == hull->n_sides, backward = forward;
    for (int32_t k = 0; k < n && (forward || backward); k++) {
        forward &= otr_same_point(outline->corners[(start + k) % n].at, hull->corners[k]);
        backward &= otr_same_point(outline->corners[(start + n - k) % n].at, hull->corners[k]);
    }
    return forward || backward;
}

enum { LOWER, UPPER };

typedef struct chain_link {
    otr_point at;
    struct chain_link *next[2]; /* towards the lower and the upper end */
} chain_link;

typedef struct corner_chain {
    chain_link *end[2];
    chain_link *latest;
} corner_chain;

/* What an item of the sweep line stands for: a run of sides from left to right. */
typedef struct strand {
    int32_t side;
    bool inside_above;
    corner_chain chain; /* of the interval above, if that is inside */
} strand;

typedef struct sweep_state {
    const otr_outline *outline;
    otr_elements *triangles;
    otr_numbered_point *events;
    otr_sweep_item *line;
    strand *strands;   /* by item */
    int32_t *item_of;  /* by side */
    chain_link *links; /* at most three a corner */
    int32_t n_links;
} sweep_state;

static int32_t next_corner(const sweep_state *sweep, int32_t corner)
{
    return (corner + 1) % sweep->outline->n;
}

/* The ends of an item's side, in the order of the sweep. */
static void get_ends(const sweep_state *sweep, int32_t item, otr_point ends[2])
{
    int32_t side = sweep->strands[item].side;
    otr_point from = sweep->outline->corners[side].at;
    otr_point to = sweep->outline->corners[next_corner(sweep, side)].at;
    bool forward = otr_precedes(from, to);
    ends[!forward] = from;
    ends[forward] = to;
}

static bool straddles(const otr_point side[2], const otr_point line[2])
{
    return otr_orientation(line[0], line[1], side[0]) *
               otr_orientation(line[0], line[1], side[1]) <=
           0;
}

/* Refuses an item that meets the one above it, other than in a corner that they share. */
static otreg_status check_above(const sweep_state *sweep, int32_t item)
{
    int32_t above = sweep->line[item].above;
    if (item == OTR_FLOOR || above == OTR_NO_ITEM) {
        return OTREG_OK;
    }
    int32_t one = sweep->strands[item].side, other = sweep->strands[above].side;
    int32_t a = one < other ? one : other, b = one + other - a;
    otr_point lower[2], upper[2];
    get_ends(sweep, item, lower);
    get_ends(sweep, above, upper);
    if (a + 1 == b || next_corner(sweep, b) == a || !straddles(lower, upper) ||
        !straddles(upper, lower)) {
        return OTREG_OK;
    }
    const otr_numbered_point *corners = sweep->outline->corners;
    return OTR_REFUSE("the polygon intersects itself: the edge from vertex %d to %d meets the edge "
                      "from vertex %d to %d",
                      corners[a].number, corners[a + 1].number, corners[b].number,
                      corners[next_corner(sweep, b)].number);
}

static int32_t find_item_below(const sweep_state *sweep, otr_point at)
{
    int32_t below = OTR_FLOOR;
    for (int32_t item = sweep->line[OTR_FLOOR].child[1]; item != OTR_NO_ITEM;) {
        otr_point ends[2];
        get_ends(sweep, item, ends);
        bool is_below = otr_orientation(ends[0], ends[1], at) >= 0;
        below = is_below ? item : below;
        item = sweep->line[item].child[is_below];
    }
    return below;
}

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

/* A corner within an interval sees the chain's latest corner, and parts the chain there. */
static void part(sweep_state *sweep, corner_chain *lower, corner_chain *upper, otr_point at)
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

static otreg_status open_strands(sweep_state *sweep, otr_point at, int32_t lower_side,
                                 int32_t upper_side)
{
    int32_t below = find_item_below(sweep, at);
    int32_t lower = sweep->item_of[lower_side] = lower_side + 1;
    int32_t upper = sweep->item_of[upper_side] = upper_side + 1;
    strand *strands = sweep->strands;
    bool inside = strands[below].inside_above;
    strands[lower] = (strand){.side = lower_side, .inside_above = !inside};
    strands[upper] = (strand){.side = upper_side, .inside_above = inside};
    otr_sweep_insert_above(sweep->line, below, lower);
    otr_sweep_insert_above(sweep->line, lower, upper);
    OTR_TRY(check_above(sweep, below));
    OTR_TRY(check_above(sweep, upper));
    if (inside) {
        part(sweep, &strands[below].chain, &strands[upper].chain, at);
    } else {
        chain_link *link = new_link(sweep, at);
        strands[lower].chain = (corner_chain){{link, link}, link};
    }
    return OTREG_OK;
}

static otreg_status continue_strand(sweep_state *sweep, otr_point at, int32_t old_side,
                                    int32_t new_side)
{
    int32_t item = sweep->item_of[new_side] = sweep->item_of[old_side];
    int32_t below = sweep->line[item].below;
    sweep->strands[item].side = new_side;
    OTR_TRY(check_above(sweep, below));
    OTR_TRY(check_above(sweep, item));
    if (sweep->strands[item].inside_above) {
        extend(sweep, &sweep->strands[item].chain, LOWER, at);
    } else {
        extend(sweep, &sweep->strands[below].chain, UPPER, at);
    }
    return OTREG_OK;
}

static otreg_status close_strands(sweep_state *sweep, otr_point at, int32_t one, int32_t other)
{
    int32_t lower = sweep->line[one].above == other ? one : other, upper = one + other - lower;
    int32_t below = sweep->line[lower].below;
    strand *strands = sweep->strands;
    if (strands[lower].inside_above) {
        extend(sweep, &strands[lower].chain, LOWER, at);
    } else {
        merge(sweep, &strands[below].chain, &strands[upper].chain, at);
    }
    otr_sweep_remove(sweep->line, lower);
    otr_sweep_remove(sweep->line, upper);
    return check_above(sweep, below);
}

static otreg_status pass_corner(sweep_state *sweep, int32_t out)
{
    const otr_numbered_point *corners = sweep->outline->corners;
    int32_t in = (out > 0 ? out : sweep->outline->n) - 1;
    otr_point before = corners[in].at, at = corners[out].at;
    otr_point after = corners[next_corner(sweep, out)].at;
    bool in_ends = otr_precedes(before, at), out_ends = otr_precedes(after, at);
    if (in_ends && out_ends) {
        return close_strands(sweep, at, sweep->item_of[in], sweep->item_of[out]);
    }
    if (in_ends || out_ends) {
        return continue_strand(sweep, at, in_ends ? in : out, in_ends ? out : in);
    }
    bool in_is_lower = otr_orientation(at, before, after) > 0;
    return open_strands(sweep, at, in_is_lower ? in : out, in_is_lower ? out : in);
}

static otreg_status run(sweep_state *sweep)
{
    int32_t n = sweep->outline->n;
    const otr_numbered_point *corners = sweep->outline->corners;
    otr_numbered_point *events = sweep->events;
    for (int32_t k = 0; k < n; k++) {
        events[k] = (otr_numbered_point){sweep->outline->corners[k].at, k};
    }
    otr_sort_points(n, events);
    for (int32_t k = 1; k < n; k++) {
        otr_numbered_point a = corners[events[k - 1].number], b = corners[events[k].number];
        if (otr_same_point(a.at, b.at)) {
            return OTR_REFUSE("the polygon intersects itself: vertices %d and %d coincide at "
                              "(%.15g, %.15g)",
                              a.number, b.number, a.at.x, a.at.y);
        }
    }
    otr_sweep_start(sweep->line);
    for (int32_t k = 0; k < n; k++) {
        OTR_TRY(pass_corner(sweep, events[k].number));
    }
    return OTREG_OK;
}

otreg_status otr_outline_triangulate(const otr_outline *outline, otr_elements *triangles)
{
    int32_t n = outline->n;
    *triangles = (otr_elements){0, OTR_ALLOCATE(otr_element, n - 2)};
    sweep_state sweep = {.outline = outline,
                         .triangles = triangles,
                         .events = OTR_ALLOCATE(otr_numbered_point, n),
                         .line = OTR_ALLOCATE(otr_sweep_item, n + 1),
                         .strands = OTR_ALLOCATE_ZEROED(strand, n + 1),
                         .item_of = OTR_ALLOCATE_ZEROED(int32_t, n),
                         .links = OTR_ALLOCATE(chain_link, 3 * n)};
    bool allocated = triangles->items && sweep.events && sweep.line && sweep.strands &&
                     sweep.item_of && sweep.links;
    otreg_status status = allocated ? run(&sweep) : OTR_NO_MEMORY("the polygon's triangles");
    free(sweep.events);
    free(sweep.line);
    free(sweep.strands);
    free(sweep.item_of);
    free(sweep.links);
    return status;
}
