#include "dim2/shapes/sweep_line.h"

#include "base/hash.h"

#include <stdbool.h>

/* The lower hash is nearer the root. The floor's is 0, so it stays the root. */
static bool has_priority(int32_t a, int32_t b)
{
    return otr_hash((uint64_t)a) < otr_hash((uint64_t)b);
}

static void attach(otr_sweep_item *items, int32_t parent, int branch, int32_t child)
{
    items[parent].child[branch] = child;
    if (child != OTR_NO_ITEM) {
        items[child].parent = parent;
    }
}

static int branch_of(const otr_sweep_item *items, int32_t item)
{
    return items[items[item].parent].child[1] == item;
}

static void rotate_up(otr_sweep_item *items, int32_t item)
{
    int32_t parent = items[item].parent;
    int branch = branch_of(items, item);
    attach(items, items[parent].parent, branch_of(items, parent), item);
    attach(items, parent, branch, items[item].child[!branch]);
    attach(items, item, !branch, parent);
}

static void join(otr_sweep_item *items, int32_t below, int32_t above)
{
    items[below].above = above;
    if (above != OTR_NO_ITEM) {
        items[above].below = below;
    }
}

static const otr_sweep_item lone_item = {
    {OTR_NO_ITEM, OTR_NO_ITEM}, OTR_NO_ITEM, OTR_NO_ITEM, OTR_NO_ITEM};

void otr_sweep_start(otr_sweep_item *items)
{
    items[OTR_FLOOR] = lone_item;
}

void otr_sweep_insert_above(otr_sweep_item *items, int32_t below, int32_t item)
{
    int32_t above = items[below].above;
    items[item] = lone_item;
    join(items, below, item);
    join(items, item, above);
    if (items[below].child[1] == OTR_NO_ITEM) {
        attach(items, below, 1, item);
    } else {
        attach(items, above, 0, item);
    }
    while (has_priority(item, items[item].parent)) {
        rotate_up(items, item);
    }
}

void otr_sweep_remove(otr_sweep_item *items, int32_t item)
{
    const int32_t *child = items[item].child;
    while (child[0] != OTR_NO_ITEM && child[1] != OTR_NO_ITEM) {
        rotate_up(items, child[has_priority(child[1], child[0])]);
    }
    attach(items, items[item].parent, branch_of(items, item), child[child[0] == OTR_NO_ITEM]);
    join(items, items[item].below, items[item].above);
}
