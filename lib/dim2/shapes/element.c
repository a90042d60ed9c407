#include "dim2/shapes/element.h"

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"
#include "dim2/predicates/orientation.h"

#include <string.h>

void otr_elements_orient(otr_elements *triangles)
{
    int32_t n_kept = 0;
    for (int32_t t = 0; t < triangles->n; t++) {
        const otr_point *corners = triangles->items[t].corners;
        double area = otr_signed_area(corners[0], corners[1], corners[2]);
        bool flip = area < 0;
        otr_element oriented = {{corners[0], corners[1 + flip], corners[2 - flip]},
                                fabs(area),
                                {OTR_NO_TRIANGLE, OTR_NO_TRIANGLE, OTR_NO_TRIANGLE},
                                t,
                                flip};
        triangles->items[n_kept] = oriented;
        n_kept += area != 0;
    }
    triangles->n = n_kept;
}

/* Side k of triangle t has the index 3 t + k. */
static otr_point side_end(const otr_elements *triangles, int32_t side, int end)
{
    return triangles->items[side / 3].corners[(side + end) % 3];
}

static uint64_t hash_point(otr_point point)
{
    double coordinates[2] = {point.x + 0.0, point.y + 0.0}; /* -0 becomes 0 */
    uint64_t bits[2];
    memcpy(bits, coordinates, sizeof bits);
    return otr_hash(otr_hash(bits[0]) + bits[1]);
}

static int32_t *across_side(const otr_elements *triangles, int32_t side)
{
    return &triangles->items[side / 3].across[side % 3];
}

/* An open hash table of the first side seen between each pair of points. */
typedef struct side_table {
    size_t mask;
    int32_t *slots; /* a side plus 1, or 0 */
} side_table;

/* Whether the side has found a partner. */
static bool pair_side(const side_table *table, const otr_elements *triangles, int32_t side)
{
    otr_point from = side_end(triangles, side, 0), to = side_end(triangles, side, 1);
    size_t slot = (size_t)(hash_point(from) + hash_point(to)) & table->mask;
    for (; table->slots[slot] != 0; slot = (slot + 1) & table->mask) {
        int32_t other = table->slots[slot] - 1;
        otr_point start = side_end(triangles, other, 0), end = side_end(triangles, other, 1);
        bool runs_back = otr_same_point(start, to) && otr_same_point(end, from);
        if (runs_back && *across_side(triangles, other) == OTR_NO_TRIANGLE) {
            *across_side(triangles, side) = other / 3;
            *across_side(triangles, other) = side / 3;
            return true;
        }
        if (runs_back || (otr_same_point(start, from) && otr_same_point(end, to))) {
            return false; /* triangles overlap here */
        }
    }
    table->slots[slot] = side + 1;
    return false;
}

static otreg_status collect_boundary(const side_table *table, const otr_elements *triangles,
                                     otr_elements *boundary)
{
    int32_t n_sides = 3 * triangles->n, n_pairs = 0;
    for (int32_t side = 0; side < n_sides; side++) {
        n_pairs += pair_side(table, triangles, side);
    }
    *boundary = (otr_elements){0, OTR_ALLOCATE(otr_element, n_sides - 2 * n_pairs)};
    if (!boundary->items) {
        return OTR_NO_MEMORY("the mesh's boundary");
    }
    for (int32_t side = 0; side < n_sides; side++) {
        if (*across_side(triangles, side) == OTR_NO_TRIANGLE) {
            otr_element *copy = &boundary->items[boundary->n++];
            *copy = triangles->items[side / 3];
            for (int k = 0; k < 3; k++) {
                copy->corners[k] = side_end(triangles, side, k);
            }
        }
    }
    return OTREG_OK;
}

otreg_status otr_elements_find_boundary(otr_elements *triangles, otr_elements *boundary)
{
    size_t n_slots = 4;
    while (n_slots < 4 * (size_t)triangles->n) {
        n_slots *= 2;
    }
    side_table table = {n_slots - 1, OTR_ALLOCATE_ZEROED(int32_t, n_slots)};
    otreg_status status = table.slots ? collect_boundary(&table, triangles, boundary)
                                      : OTR_NO_MEMORY("the mesh's sides");
    free(table.slots);
    return status;
}
