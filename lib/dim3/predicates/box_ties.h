/* The ties of grids, which are too many for exact arithmetic.
 *
 * Among the corners of a box along the axes, |a|^2 is an affine function, and cofactors are small
 * whole multiples of the box's volume. So the weights alone decide, whatever the coordinates. */
#ifndef OTR_DIM3_PREDICATES_BOX_TIES_H
#define OTR_DIM3_PREDICATES_BOX_TIES_H

#include "dim3/predicates/row.h"
#include "dim3/predicates/system.h"
#include "exact/double_double.h"

/* -1, 0 or 1 from the viewer's coordinate. `*other` is the box's second one, once it is known. */
static inline double otr3_box_step(double viewer, double coordinate, double *other, bool *is_box)
{
    *other = *other == viewer ? coordinate : *other;
    *is_box &= (coordinate == viewer) | (coordinate == *other);
    return (coordinate > viewer) - (coordinate < viewer);
}

/* The first n normals in units of the box. False unless all sites are corners of one box, and all
 * other half-spaces are grid planes. */
static inline bool otr3_box_normals(const otr3_system *system, int n, otr3_point *normal)
{
    const otr3_point own = system->sites->site3[system->site].at;
    otr3_point other = own;
    bool is_box = true;
    for (int k = 0; k < n && is_box; k++) {
        const otr3_half_space *row = system->row[k];
        if (row->kind == OTR3_BISECTOR) {
            otr3_point at = system->sites->site3[row->neighbour].at;
            normal[k] = (otr3_point){otr3_box_step(own.x, at.x, &other.x, &is_box),
                                     otr3_box_step(own.y, at.y, &other.y, &is_box),
                                     otr3_box_step(own.z, at.z, &other.z, &is_box)};
        } else if (row->kind == OTR3_GRID_PLANE) {
            normal[k] = otr3_with_coordinate((otr3_point){0}, row->grid.axis, row->grid.sign);
        } else {
            return false;
        }
    }
    return is_box;
}

/* Gives numbers with the signs of otr3_cofactors(), and of the sum of the heights under them.
 * False if there is no box, if the place of a plane matters, or if the weights' sum is rounded. */
static inline bool otr3_box_determinant(const otr3_system *system, double cofactor[4], double *sum)
{
    otr3_point normal[4];
    if (!system->sites || !otr3_box_normals(system, 4, normal)) {
        return false;
    }
    otr3_cofactors(normal[0], normal[1], normal[2], normal[3], cofactor);
    const otr3_site *site = system->sites->site3;
    const double own = site[system->site].weight;
    bool exact = true;
    *sum = 0;
    for (int k = 0; k < 4; k++) {
        const otr3_half_space *row = system->row[k];
        if (row->kind != OTR3_BISECTOR) {
            exact &= cofactor[k] == 0;
        } else if (site[row->neighbour].weight != own && cofactor[k] != 0) {
            otr_dd height = otr_two_sum(own, -site[row->neighbour].weight);
            otr_dd total = otr_two_sum(*sum, cofactor[k] * height.high); /* a factor of 1 or 2 */
            exact &= height.low == 0 && total.low == 0;
            *sum = total.high;
        }
    }
    return exact;
}

#endif
