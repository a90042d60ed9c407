/* The visibility walk towards a site. It ends in any regular triangulation (Edelsbrunner, 1990). */
#ifndef OTR_DIM3_TRIANGULATION_WALK_H
#define OTR_DIM3_TRIANGULATION_WALK_H

#include "dim3/triangulation/editor.h"
#include "dim3/triangulation/power_test.h"

/* A step leads through face 0 to 3, or the walk ends in one of these ways. */
enum { OTR3_CONFLICT = 4, OTR3_HIDDEN, OTR3_NOT_OWNED };

/* Where the filters leave it open. `beside` has a bit for each face whose side is uncertain. */
static inline int otr3_exact_step(const otr3_tds *mesh, const int32_t vertex[4], int32_t site,
                                  unsigned beside)
{
    for (; beside != 0; beside &= beside - 1) {
        if (otr3_orientation_with(mesh, vertex, __builtin_ctz(beside), site) < 0) {
            return __builtin_ctz(beside);
        }
    }
    return otr3_in_conflict(mesh, vertex, site) ? OTR3_CONFLICT : OTR3_HIDDEN;
}

/* Whether a site is hidden by such a margin that it does not matter on which side of a face it
 * lies, as many of a grid's lie on one. At any point of its cell the power would be the sum of the
 * four slacks, none of them negative, under the cofactors, none of them below -2 errors. */
OTR3_INLINE bool otr3_is_far_hidden(const otr3_tds *mesh, const otr3_view *view, double power,
                                    double squared_error, double squares, double sizes)
{
    const otr3_frame *frame = &mesh->domain->frame;
    otr3_point offset = otr3_abs(otr3_to_local(frame, otr3_scaled(view->own.at, view->lift)));
    otr3_point reach = otr3_plus(offset, frame->extent);
    double slacks = sizes + 4 * sqrt((squares + OTR3_TINY) * otr3_dot(reach, reach)) + OTR3_TINY;
    return power < 0 && power * power > 25 * squared_error * (slacks * slacks);
}

OTR3_INLINE int otr3_step(const otr3_tds *mesh, const otr3_view *view, int32_t site, int32_t t)
{
    const int32_t *vertex = mesh->tetrahedron[t].vertex;
    otr3_quad_row row = otr3_see_four(view, vertex);
    otr3_quad cofactor = otr3_quad_cofactors(row.normal);
    otr3_quad squares = otr3_total(otr3_quad_dot(row.normal, row.normal));
    otr3_quad error = otr3_squared_error(squares);
    double power = otr3_total(cofactor * row.height)[0], sizes = otr3_total(row.size)[0];
    double twice = 2 * sizes + OTR3_TINY;
    if (power * fabs(power) > error[0] * (twice * twice)) {
        return OTR3_CONFLICT;
    }
    otr3_quad signed_square = cofactor * otr3_magnitude(cofactor);
    unsigned beyond = otr3_bits((otr3_mask)(signed_square < -error));
    if (beyond != 0) {
        return __builtin_ctz(beyond);
    }
    if (otr3_is_far_hidden(mesh, view, power, error[0], squares[0], sizes)) {
        return OTR3_HIDDEN;
    }
    return otr3_exact_step(mesh, vertex, site, 15 ^ otr3_bits((otr3_mask)(signed_square > error)));
}

/* Moves `*t` through tetrahedra of the range, to one that a site which is no vertex conflicts with,
 * or else to one that proves it hidden. */
OTR3_INLINE int otr3_walk(const otr3_tds *mesh, otr3_range range, int32_t site, int32_t *t)
{
    const otr3_view view = otr3_view_from(mesh->sites, mesh->domain, site);
    for (;;) {
        int step = otr3_step(mesh, &view, site, *t);
        if (step >= OTR3_CONFLICT) {
            return step;
        }
        int32_t twin = mesh->tetrahedron[*t].twin[step];
        if (!otr3_owns(range, otr3_apex(mesh->tetrahedron, twin))) {
            return OTR3_NOT_OWNED;
        }
        *t = twin >> 2;
    }
}

#endif
