/* The curve is Hamilton's (Compact Hilbert Indices, Dalhousie report CS-2006-07). Its keys on a
 * grid are sorted by radix, and each run of equal keys again on a grid of its own. */
#include "spatial/hilbert.h"

#include "base/error.h"
#include "base/memory.h"
#include "spatial/coordinates.h"

#include <string.h>

enum {
    DIGIT_BITS = 11, /* so that the buckets' counts stay in the first-level cache */
    DIGITS = 3,
    BUCKETS = 1 << DIGIT_BITS,
    FEW = 96,      /* items, for which insertion is quicker than clearing the buckets */
    STATE_BITS = 5 /* a state is the corner at which the curve enters, and the axis to its exit */
};

/* An item is a point's 32-bit key, above the point's index. */
typedef struct sorter {
    int dimension;
    const double *points;
    bool distinct; /* must the points be? */
    /* For a state and the next bits of each coordinate: those of the key, and the next state. */
    uint16_t step[1 << STATE_BITS][256];
    uint32_t starts[DIGITS][BUCKETS];
} sorter;

static int32_t index_of(uint64_t item)
{
    return (int32_t)(item & UINT32_MAX);
}

/* Takes one bit of each coordinate, and returns the place of that subcube along the curve. */
static unsigned descend(unsigned d, unsigned subcube, unsigned *state)
{
    unsigned all = (1U << d) - 1, entry = *state & all, turn = (*state >> d) + 1;
    unsigned gray = ((subcube ^ entry) * (all + 2)) >> turn & all;
    unsigned place = gray ^ gray >> 1 ^ gray >> 2, even = place ? (place - 1) & ~1U : 0;
    unsigned axis = place ? (unsigned)__builtin_ctz(~((place - 1) | 1)) : 0;
    entry ^= ((even ^ even >> 1) * (all + 2)) >> (d - turn) & all;
    *state = (turn + axis) % d << d | entry;
    return place;
}

static void tabulate_steps(sorter *sort)
{
    const unsigned d = (unsigned)sort->dimension, bits = 8 / d;
    for (unsigned start = 0; start < d << d; start++) {
        for (unsigned cell = 0; cell < 1U << (d * bits); cell++) {
            unsigned key = 0, state = start;
            for (unsigned bit = bits; bit-- > 0;) {
                unsigned rest = cell >> bit;
                unsigned subcube =
                    (rest & 1) | (rest >> bits & 1) << 1 | (rest >> 2 * bits & 1) << 2;
                key = key << d | descend(d, subcube, &state);
            }
            sort->step[start][cell] = (uint16_t)(key << STATE_BITS | state);
        }
    }
}

/* For a point of the unit cube. */
static inline uint64_t key_of(const sorter *sort, int d, otr_coords at)
{
    const int bits = 8 / d, levels = 32 / d;
    unsigned grid[OTR_MAX_DIMENSION], key = 0, state = 0;
    for (int axis = 0; axis < d; axis++) {
        grid[axis] = (unsigned)(at.x[axis] * ((1 << levels) - 1));
    }
    for (int shift = levels - bits; shift >= 0; shift -= bits) {
        unsigned cell = 0;
        for (int axis = 0; axis < d; axis++) {
            cell |= (grid[axis] >> shift & ((1U << bits) - 1)) << (axis * bits);
        }
        key = key << (d * bits) | sort->step[state][cell] >> STATE_BITS;
        state = sort->step[state][cell] & ((1U << STATE_BITS) - 1);
    }
    return key;
}

/* Lays the grid over these items alone. False if they are all one point. It is inlined once for
 * each dimension, so that its loops unroll. */
__attribute__((always_inline)) static inline bool assign_keys(const sorter *sort, int d,
                                                              uint64_t *items, int32_t n)
{
    otr_coords first = otr_coords_at(d, sort->points, index_of(items[0]));
    otr_aabb box = {first, first};
    for (int32_t k = 1; k < n; k++) {
        otr_aabb_include(&box, otr_coords_at(d, sort->points, index_of(items[k])));
    }
    otr_coords size = otr_coords_minus(box.high, box.low);
    double side = otr_max(otr_max(size.x[0], size.x[1]), size.x[2]);
    for (int32_t k = 0; side > 0 && k < n; k++) {
        int32_t index = index_of(items[k]);
        otr_coords at = otr_coords_minus(otr_coords_at(d, sort->points, index), box.low);
        otr_coords unit = {{at.x[0] / side, at.x[1] / side, at.x[2] / side}};
        items[k] = key_of(sort, d, unit) << 32 | (uint64_t)index;
    }
    return side > 0;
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

/* Sorts two or more items, then each run of them that shares a key. */
static otreg_status sort_run(sorter *sort, uint64_t *items, uint64_t *spare, int32_t n)
{
    if (!(sort->dimension == 2 ? assign_keys(sort, 2, items, n) : assign_keys(sort, 3, items, n))) {
        const double *at = sort->points + (size_t)sort->dimension * (size_t)index_of(items[0]);
        return !sort->distinct
                   ? OTREG_OK
                   : OTR_REFUSE(
                         "sites %d and %d coincide at %s; otreg_group_sites() merges such sites",
                         index_of(items[0]), index_of(items[1]),
                         otr_format_point(sort->dimension, at).text);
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
    tabulate_steps(sort);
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

static otreg_status sort_points(int dimension, int32_t n, const double *points, bool distinct,
                                int32_t *order)
{
    sorter *state = OTR_ALLOCATE(sorter, 1);
    uint64_t *items = OTR_ALLOCATE(uint64_t, 2 * (size_t)n);
    otreg_status status;
    if (state && items) {
        state->dimension = dimension;
        state->points = points;
        state->distinct = distinct;
        status = sort_all(state, items, n, order);
    } else {
        status = OTR_NO_MEMORY("sorting the sites");
    }
    free(state);
    free(items);
    return status;
}

otreg_status otr_hilbert_order(int dimension, int32_t n, const double *points, int32_t *order)
{
    return sort_points(dimension, n, points, true, order);
}

otreg_status otr_hilbert_sort(int dimension, int32_t n, const double *points, int32_t *order)
{
    return sort_points(dimension, n, points, false, order);
}
