#include "spatial/hilbert.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/point.h"

#include <string.h>

enum { GRID = 1 << 16, DIGIT_BITS = 11, DIGITS = 3, BUCKETS = 1 << DIGIT_BITS, FEW = 96 };

/* An item is a point's place on the curve through a grid, above the point's index. */
typedef struct sorter {
    const double *points;
    /* For the way the curve lies and four bits each of x and y: eight of the place, and the way. */
    uint16_t step[4][256];
    uint32_t starts[DIGITS][BUCKETS];
} sorter;

static int32_t index_of(uint64_t item)
{
    return (int32_t)(item & UINT32_MAX);
}

/* In each square the curve is the whole one, with the axes swapped (bit 0 of the way), both
 * reversed (bit 1), or both. */
static uint16_t follow_curve(unsigned way, unsigned x, unsigned y)
{
    unsigned place = 0;
    for (int bit = 3; bit >= 0; bit--) {
        unsigned right = ((way & 1 ? y : x) >> bit & 1) ^ way >> 1;
        unsigned up = ((way & 1 ? x : y) >> bit & 1) ^ way >> 1;
        place = place << 2 | (right << 1 | (right ^ up));
        way ^= up ? 0 : right << 1 | 1;
    }
    return (uint16_t)(place << 2 | way);
}

static uint64_t place_of(const sorter *sort, unsigned x, unsigned y)
{
    unsigned place = 0, way = 0;
    for (int shift = 12; shift >= 0; shift -= 4) {
        unsigned step = sort->step[way][(x >> shift & 15) << 4 | (y >> shift & 15)];
        place = place << 8 | step >> 2;
        way = step & 3;
    }
    return place;
}

/* Lays the grid over these items alone. False if they are all one point. */
static bool assign_places(const sorter *sort, uint64_t *items, int32_t n)
{
    otr_point low = otr_point_at(sort->points, index_of(items[0])), high = low;
    for (int32_t k = 1; k < n; k++) {
        otr_point at = otr_point_at(sort->points, index_of(items[k]));
        low = (otr_point){otr_min(low.x, at.x), otr_min(low.y, at.y)};
        high = (otr_point){otr_max(high.x, at.x), otr_max(high.y, at.y)};
    }
    double side = otr_max(high.x - low.x, high.y - low.y);
    if (side == 0) {
        return false;
    }
    for (int32_t k = 0; k < n; k++) {
        int32_t index = index_of(items[k]);
        otr_point at = otr_minus(otr_point_at(sort->points, index), low);
        uint64_t place = place_of(sort, (unsigned)(at.x / side * (GRID - 1)),
                                  (unsigned)(at.y / side * (GRID - 1)));
        items[k] = place << 32 | (uint64_t)index;
    }
    return true;
}

static void insertion_sort(uint64_t *items, int32_t n)
{
    for (int32_t k = 1; k < n; k++) {
        uint64_t item = items[k];
        int32_t hole = k;
        for (; hole > 0 && items[hole - 1] > item; hole--) {
            items[hole] = items[hole - 1];
        }
        items[hole] = item;
    }
}

static unsigned digit_of(uint64_t item, int digit)
{
    return (unsigned)(item >> (32 + digit * DIGIT_BITS)) % BUCKETS;
}

static void radix_sort(sorter *sort, uint64_t *items, uint64_t *spare, int32_t n)
{
    memset(sort->starts, 0, sizeof sort->starts);
    for (int32_t k = 0; k < n; k++) {
        spare[k] = items[k];
        for (int digit = 0; digit < DIGITS; digit++) {
            sort->starts[digit][digit_of(items[k], digit)]++;
        }
    }
    for (int digit = 0; digit < DIGITS; digit++) {
        uint32_t *starts = sort->starts[digit], total = 0;
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            total += starts[bucket];
            starts[bucket] = total - starts[bucket];
        }
        const uint64_t *from = digit % 2 ? items : spare;
        uint64_t *to = digit % 2 ? spare : items;
        for (int32_t k = 0; k < n; k++) {
            to[starts[digit_of(from[k], digit)]++] = from[k];
        }
    }
}

/* Sorts two or more items, then each run of them that shares a square of the grid. */
static otreg_status sort_run(sorter *sort, uint64_t *items, uint64_t *spare, int32_t n)
{
    if (!assign_places(sort, items, n)) {
        otr_point at = otr_point_at(sort->points, index_of(items[0]));
        return OTR_REFUSE("sites %d and %d coincide at (%g, %g)", index_of(items[0]),
                          index_of(items[1]), at.x, at.y);
    }
    if (n <= FEW) {
        insertion_sort(items, n);
    } else {
        radix_sort(sort, items, spare, n);
    }
    for (int32_t begin = 0, end = 1; begin < n; begin = end++) {
        while (end < n && items[end] >> 32 == items[begin] >> 32) {
            end++;
        }
        if (end - begin > 1) {
            OTR_TRY(sort_run(sort, items + begin, spare, end - begin));
        }
    }
    return OTREG_OK;
}

static otreg_status sort_all(sorter *sort, uint64_t *items, int32_t n, int32_t *order)
{
    for (unsigned way = 0; way < 4; way++) {
        for (unsigned bits = 0; bits < 256; bits++) {
            sort->step[way][bits] = follow_curve(way, bits >> 4, bits & 15);
        }
    }
    for (int32_t k = 0; k < n; k++) {
        items[k] = (uint64_t)k;
    }
    if (n > 1) {
        OTR_TRY(sort_run(sort, items, items + n, n));
    }
    for (int32_t k = 0; k < n; k++) {
        order[k] = index_of(items[k]);
    }
    return OTREG_OK;
}

otreg_status otr_hilbert_order(int32_t n, const double *points, int32_t *order)
{
    sorter *state = OTR_ALLOCATE(sorter, 1);
    uint64_t *items = OTR_ALLOCATE(uint64_t, 2 * (size_t)n);
    otreg_status status;
    if (state && items) {
        state->points = points;
        status = sort_all(state, items, n, order);
    } else {
        status = OTR_NO_MEMORY("sorting the sites");
    }
    free(state);
    free(items);
    return status;
}
