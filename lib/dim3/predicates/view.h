/* One site's view of the other sites and of the domain's sides, as rows. */
#ifndef OTR_DIM3_PREDICATES_VIEW_H
#define OTR_DIM3_PREDICATES_VIEW_H

#include "dim3/predicates/domain.h"
#include "dim3/predicates/quad.h"

typedef struct otr3_view {
    const otr3_site *all;
    const otr3_side *sides;
    otr3_site own;
    double lift;
} otr3_view;

OTR3_INLINE otr3_view otr3_view_from(const otr_sites *sites, const otr3_domain *domain,
                                     int32_t site)
{
    return (otr3_view){sites->site3, domain->sides, sites->site3[site], sites->lift};
}

/* `other` is a site, or ~k for side k. */
OTR3_INLINE otr3_row otr3_see(const otr3_view *view, int32_t other)
{
    if (__builtin_expect(other >= 0, 1)) {
        return otr3_row_of_site(view->own, view->all[other], view->lift);
    }
    const otr3_side *side = &view->sides[~other];
    return otr3_row_of_plane(otr3_scaled(view->own.at, view->lift), side->normal, side->through);
}

OTR3_INLINE otr3_quad_row otr3_see_four(const otr3_view *view, const int32_t other[4])
{
    if (__builtin_expect((other[0] | other[1] | other[2] | other[3]) < 0, 0)) {
        const otr3_row a = otr3_see(view, other[0]), b = otr3_see(view, other[1]);
        const otr3_row c = otr3_see(view, other[2]), d = otr3_see(view, other[3]);
        const otr3_row *row[4] = {&a, &b, &c, &d};
        return (otr3_quad_row){OTR3_GATHER_POINT(row, normal), OTR3_GATHER(row, height),
                               OTR3_GATHER(row, size)};
    }
    const otr3_site *all = view->all;
    const otr3_site *site[4] = {all + other[0], all + other[1], all + other[2], all + other[3]};
    otr3_quad_point normal =
        otr3_quad_minus(OTR3_GATHER_POINT(site, at), otr3_splat_point(view->own.at));
    otr3_quad lifted = view->lift * otr3_quad_dot(normal, normal);
    otr3_quad advantage = OTR3_GATHER(site, weight) - view->own.weight;
    return (otr3_quad_row){normal, lifted - advantage, lifted + otr3_magnitude(advantage)};
}

#endif
