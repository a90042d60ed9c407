#include "dim3/shapes/simplices.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim3/predicates/orientation.h"
#include "spatial/hilbert.h"

void otr3_simplices_release(otr3_simplices *simplices)
{
    free(simplices->items);
    free(simplices->boxes);
    *simplices = (otr3_simplices){0};
}

OTR3_INLINE otr3_quad swapped(otr3_quad a)
{
    return (otr3_quad){a[1], a[0], a[2], a[3]};
}

void otr3_simplices_accept(otr3_simplices *simplices)
{
    otr3_simplex *own = &simplices->items[simplices->n];
    const otr3_quad_point at = own->corners;
    double volume =
        otr3_signed_volume(otr3_lane(at, 0), otr3_lane(at, 1), otr3_lane(at, 2), otr3_lane(at, 3));
    if (volume < 0) {
        int32_t first = own->node[0];
        own->corners = (otr3_quad_point){swapped(at.x), swapped(at.y), swapped(at.z)};
        own->node[0] = own->node[1];
        own->node[1] = first;
        own->boundary = (own->boundary & 12) | (own->boundary & 1) << 1 | (own->boundary >> 1 & 1);
    }
    own->volume = fabs(volume);
    simplices->n += volume != 0;
}

/* Item k becomes the one that was item order[k], by following the cycles. */
static void permute(otr3_simplices *simplices, int32_t *order)
{
    for (int32_t first = 0; first < simplices->n; first++) {
        const otr3_simplex held = simplices->items[first];
        int32_t k = first;
        for (int32_t from; (from = order[k]) != first; k = from) {
            simplices->items[k] = simplices->items[from];
            order[k] = k;
        }
        simplices->items[k] = held;
        order[k] = k;
    }
}

static otreg_status sort(otr3_simplices *simplices)
{
    double *centres = OTR_ALLOCATE(double, 3 * (size_t)simplices->n);
    int32_t *order = OTR_ALLOCATE(int32_t, simplices->n);
    for (int32_t k = 0; centres && k < simplices->n; k++) {
        otr3_bounds box = otr3_corner_bounds(simplices->items[k].corners);
        otr3_put_point(centres, (size_t)k, otr3_scaled(otr3_plus(box.low, box.high), 0.5));
    }
    otreg_status status = centres && order ? otr_hilbert_sort(3, simplices->n, centres, order)
                                           : OTR_NO_MEMORY("the tetrahedra");
    if (status == OTREG_OK) {
        permute(simplices, order);
    }
    free(centres);
    free(order);
    return status;
}

static otr3_bounds enclose(otr3_simplices *simplices, const otr3_frame *frame, otr_tree_node node)
{
    bool is_leaf = node.end - node.begin <= OTR3_SIMPLICES_PER_LEAF;
    otr3_bounds box = otr3_no_bounds();
    for (int k = 0; k < (is_leaf ? node.end - node.begin : 2); k++) {
        otr3_bounds part =
            is_leaf
                ? otr3_corner_bounds(otr3_local_corners(frame, &simplices->items[node.begin + k]))
                : enclose(simplices, frame, otr_tree_child(node, k));
        otr3_bounds_include(&box, part.low);
        otr3_bounds_include(&box, part.high);
    }
    return simplices->boxes[node.index] = box;
}

otreg_status otr3_simplices_arrange(otr3_simplices *simplices, const otr3_frame *frame)
{
    OTR_TRY(sort(simplices));
    simplices->boxes =
        OTR_ALLOCATE(otr3_bounds, otr_tree_size(simplices->n, OTR3_SIMPLICES_PER_LEAF));
    if (!simplices->boxes) {
        return OTR_NO_MEMORY("the tetrahedra");
    }
    enclose(simplices, frame, otr_tree_root(simplices->n));
    return OTREG_OK;
}
