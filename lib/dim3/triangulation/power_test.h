/* The exact decisions on the vertices of the triangulation, and the filters in front of them.
 *
 * Where five cells and sides meet in a point, a symbolic perturbation lets each gain an
 * infinitesimal on those after it: the sides first, in their order, then the sites in the
 * lexicographic order of their coordinates. A cell without volume lies between others, one of which
 * comes before it. So it vanishes, and its neighbours meet across it. */
#ifndef OTR_DIM3_TRIANGULATION_POWER_TEST_H
#define OTR_DIM3_TRIANGULATION_POWER_TEST_H

#include "dim3/predicates/view.h"
#include "dim3/triangulation/tds.h"

/* The sign of the orientation of four vertices, once vertex k has been replaced by `other`. */
int otr3_orientation_with(const otr3_tds *mesh, const int32_t vertex[4], int k, int32_t other);

/* Whether a site or side is in conflict with a tetrahedron, after the perturbation. */
bool otr3_in_conflict(const otr3_tds *mesh, const int32_t vertex[4], int32_t other);

/* Added to a sum of squares or of sizes, it covers what a filter loses to underflow. */
#define OTR3_TINY 0x1p-170

/* The square of a bound on the error of a determinant of three normals, from the sum of their
 * squares. Their permanent is at most 0.2223 squares^1.5 (Carlen, Lieb and Loss), and its terms
 * take 11 roundoffs. With a fourth row they take 21, and the bound gains twice the sum of sizes. */
OTR3_INLINE otr3_quad otr3_squared_error(otr3_quad squares)
{
    const double factor = 2.6 * OTR_ROUNDOFF;
    otr3_quad padded = squares + OTR3_TINY;
    return (factor * factor * padded) * (padded * padded);
}

/* The lanes in which a determinant of four rows may have the wrong sign. */
OTR3_INLINE unsigned otr3_uncertain(otr3_quad determinant, otr3_quad squares, otr3_quad sizes)
{
    otr3_quad twice = 2 * sizes + OTR3_TINY;
    otr3_quad bound = otr3_squared_error(squares) * (twice * twice);
    return 15 ^ otr3_bits((otr3_mask)(determinant * determinant > bound));
}

/* otr3_cofactors(), for the normals in the four lanes. */
OTR3_INLINE otr3_quad otr3_quad_cofactors(otr3_quad_point normal)
{
    otr3_quad_point far =
        otr3_quad_cross(otr3_rotated_point(normal, 2), otr3_rotated_point(normal, 3));
    return otr3_quad_dot(otr3_rotated_point(normal, 1), far) * (otr3_quad){1, -1, 1, -1};
}

/* The vertices beyond the four faces of a tetrahedron. */
OTR3_INLINE void otr3_find_apexes(const otr3_tetrahedron *all, int32_t t, int32_t apex[4])
{
    for (int k = 0; k < 4; k++) {
        apex[k] = otr3_apex(all, all[t].twin[k]);
    }
}

/* A bit for each face of a tetrahedron that is not locally regular. With `once`, a face that needs
 * exact arithmetic is left to the later of its two tetrahedra. */
OTR3_INLINE unsigned otr3_irregular_faces(const otr3_tds *mesh, int32_t t, bool once)
{
    const otr3_tetrahedron *own = &mesh->tetrahedron[t];
    int32_t site = otr3_last_vertex(own->vertex), apex[4];
    int place = otr3_place_of(own->vertex, site);
    otr3_find_apexes(mesh->tetrahedron, t, apex);
    otr3_view view = otr3_view_from(mesh->sites, mesh->domain, site);
    otr3_row a = otr3_see(&view, own->vertex[otr3_face_place(place, 0)]);
    otr3_row b = otr3_see(&view, own->vertex[otr3_face_place(place, 1)]);
    otr3_row c = otr3_see(&view, own->vertex[otr3_face_place(place, 2)]);
    otr3_point ab = otr3_cross(a.normal, b.normal);
    otr3_point lifted =
        otr3_minus(otr3_scaled(b.normal, a.height), otr3_scaled(a.normal, b.height));
    otr3_point minors = otr3_plus(otr3_cross(lifted, c.normal), otr3_scaled(ab, c.height));
    double squares =
        otr3_dot(a.normal, a.normal) + otr3_dot(b.normal, b.normal) + otr3_dot(c.normal, c.normal);

    otr3_quad_row far = otr3_see_four(&view, apex);
    otr3_quad determinant =
        far.height * otr3_dot(ab, c.normal) - otr3_quad_dot(far.normal, otr3_splat_point(minors));
    unsigned uncertain =
        otr3_uncertain(determinant, squares + otr3_quad_dot(far.normal, far.normal),
                       far.size + (a.size + b.size + c.size));
    unsigned irregular = otr3_bits((otr3_mask)(determinant > 0)) & ~uncertain;
    for (; uncertain != 0; uncertain &= uncertain - 1) {
        int k = __builtin_ctz(uncertain);
        if (once ? own->twin[k] < 4 * t : own->twin[k] != 4 * t + k) {
            irregular |= (unsigned)otr3_in_conflict(mesh, own->vertex, apex[k]) << k;
        }
    }
    return irregular;
}

#endif
