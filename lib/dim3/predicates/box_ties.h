/* The ties of grids, which are too many for exact arithmetic.
 *
 * Among the corners of a box along the axes, |a|^2 is an affine function, and cofactors are small
 * whole multiples of the box's volume. So the weights alone decide, whatever the coordinates. */
#ifndef OTR_DIM3_PREDICATES_BOX_TIES_H
#define OTR_DIM3_PREDICATES_BOX_TIES_H

#include "dim3/predicates/row.h"
#include "dim3/predicates/system.h"
#include "exact/double_double.h"

#include <string.h>

/* Of a coordinate, the same for both zeros. */
static inline uint64_t otr3_bits_of(double value)
{
    uint64_t bits;
    value += 0.0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Along one axis: gives -1, 0 or 1 for each of n sites from the viewer, and the box's side. It is
 * NaN if they have more than two coordinates. No branch here could be predicted, so there is none.
 */
static inline double otr3_box_steps(otr3_point viewer, int n, const otr3_point *const at[4],
                                    int axis, int step[4])
{
    const double own = otr3_coordinate(viewer, axis);
    uint64_t change[4], all = 0, stray = 0;
    for (int k = 0; k < n; k++) {
        all |= change[k] = otr3_bits_of(otr3_coordinate(*at[k], axis)) ^ otr3_bits_of(own);
    }
    uint64_t bits = all ^ otr3_bits_of(own);
    double other;
    memcpy(&other, &bits, sizeof other);
    for (int k = 0; k < n; k++) {
        step[k] = (change[k] != 0) * (2 * (other > own) - 1);
        stray |= (change[k] ^ all) & -(uint64_t)(change[k] != 0);
    }
    return stray ? NAN : fabs(other - own);
}

/* The first n normals in units of the box, and its volume, or 0 if that underflows. False unless
 * all sites are corners of one box, and all other half-spaces are grid planes. */
static inline bool otr3_box_normals(const otr3_system *system, int n, otr3_point *normal,
                                    double *volume)
{
    const otr3_site *site = system->sites->site3;
    const otr3_point *at[4], *own = &site[system->site].at;
    for (int k = 0; k < n; k++) {
        if (system->row[k]->kind == OTR3_THROUGH_POINTS) {
            return false;
        }
        at[k] = system->row[k]->kind == OTR3_BISECTOR ? &site[system->row[k]->neighbour].at : own;
    }
    int x[4], y[4], z[4];
    otr3_point sides = {otr3_box_steps(*own, n, at, 0, x), otr3_box_steps(*own, n, at, 1, y),
                        otr3_box_steps(*own, n, at, 2, z)};
    *volume = sides.x * sides.y > OTR_TINY ? sides.x * sides.y * sides.z : 0;
    if (isnan(sides.x + sides.y + sides.z)) {
        return false;
    }
    for (int k = 0; k < n; k++) {
        const otr3_half_space *row = system->row[k];
        normal[k] = row->kind == OTR3_BISECTOR
                        ? (otr3_point){x[k], y[k], z[k]}
                        : otr3_with_coordinate((otr3_point){0}, row->grid.axis, row->grid.sign);
    }
    return true;
}

/* The cofactors of row.h in units of the box, and the sum of the heights under them. For bisectors
 * alone, the determinant is -sum * volume. */
typedef struct otr3_box_system {
    double cofactor[4], sum, volume;
} otr3_box_system;

/* False if there is no box, if the place of a plane matters, or if rounding has taken the sum's
 * digits. */
static inline bool otr3_box_determinant(const otr3_system *system, otr3_box_system *box)
{
    otr3_point normal[4];
    if (!system->sites || !otr3_box_normals(system, 4, normal, &box->volume)) {
        return false;
    }
    otr3_cofactors(normal[0], normal[1], normal[2], normal[3], box->cofactor);
    const otr3_site *site = system->sites->site3;
    const double own = site[system->site].weight;
    double sum = 0, lost = 0, size = 0;
    for (int k = 0; k < 4; k++) {
        const otr3_half_space *row = system->row[k];
        const double factor = box->cofactor[k]; /* 0, 1 or 2 in magnitude */
        if (row->kind != OTR3_BISECTOR) {
            box->volume = NAN;
            size = factor == 0 ? size : NAN;
        } else if (site[row->neighbour].weight != own) {
            otr_dd height = otr_two_sum(own, -site[row->neighbour].weight);
            otr_dd total = otr_two_sum(sum, factor * height.high);
            sum = total.high;
            lost += total.low + factor * height.low;
            size += fabs(total.low) + fabs(factor * height.low);
        }
    }
    box->sum = sum + lost;
    return fabs(box->sum) >= 0x1p-8 * size;
}

static inline bool otr3_same_pair(double a, double b, double c, double d)
{
    return ((a == c) & (b == d)) | ((a == d) & (b == c));
}

/* Whether a to b and c to d are the diagonals of a rectangle of a box's corners, whose weights
 * leave them on one circle. */
static inline bool otr3_are_diagonals(const otr3_site *a, const otr3_site *b, const otr3_site *c,
                                      const otr3_site *d)
{
    if (!(otr3_same_pair(a->at.x, b->at.x, c->at.x, d->at.x) &&
          otr3_same_pair(a->at.y, b->at.y, c->at.y, d->at.y) &&
          otr3_same_pair(a->at.z, b->at.z, c->at.z, d->at.z))) {
        return false;
    }
    otr_dd first = otr_two_sum(a->weight, b->weight), second = otr_two_sum(c->weight, d->weight);
    return first.high == second.high && first.low == second.low;
}

/* Whether four of the five are such a rectangle. The determinant is then 0, whatever the fifth is.
 * Diagonals share their midpoint, so a sum of the coordinates' bits rules out most at once. */
static inline bool otr3_has_rectangle(const otr3_system *system)
{
    const otr3_site *site[5] = {&system->sites->site3[system->site]};
    uint64_t key[5];
    int n = 1;
    for (int k = 0; k < 4; k++) {
        if (system->row[k]->kind == OTR3_BISECTOR) {
            site[n++] = &system->sites->site3[system->row[k]->neighbour];
        }
    }
    for (int k = 0; k < n; k++) {
        uint64_t bits[3];
        memcpy(bits, &site[k]->at, sizeof bits);
        key[k] = bits[0] + 0x9e3779b1U * bits[1] + UINT64_C(0x9e3779b97f4a7c15) * bits[2];
    }
    static const uint8_t pairings[15][4] = {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}, {0, 1, 2, 4},
                                            {0, 2, 1, 4}, {0, 4, 1, 2}, {0, 1, 3, 4}, {0, 3, 1, 4},
                                            {0, 4, 1, 3}, {0, 2, 3, 4}, {0, 3, 2, 4}, {0, 4, 2, 3},
                                            {1, 2, 3, 4}, {1, 3, 2, 4}, {1, 4, 2, 3}};
    for (int k = 0; k < (n == 5 ? 15 : n == 4 ? 3 : 0); k++) {
        const uint8_t *p = pairings[k];
        if (key[p[0]] + key[p[1]] == key[p[2]] + key[p[3]] &&
            otr3_are_diagonals(site[p[0]], site[p[1]], site[p[2]], site[p[3]])) {
            return true;
        }
    }
    return false;
}

#endif
