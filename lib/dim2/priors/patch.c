#include "dim2/priors/patch.h"

otr_moments otr_patch_moments(const otr_patch *patch, otr_point about)
{
    otr_patch_point corners[3];
    for (int k = 0; k < 3; k++) {
        corners[k] =
            (otr_patch_point){otr_minus(patch->corners[k], about), {k == 0, k == 1, k == 2}};
    }
    return otr_triangle_moments(patch->n_terms, patch->terms, corners, patch->triangle->area);
}

/* A piece within its triangle. */
typedef struct patch_piece {
    otr_integral *integral;
    const otr_region *region;
    const otr_patch *patch;
    double most; /* bounds the density */
    otr_patch_axes axes;
} patch_piece;

/* Each barycentric coordinate is the corner's distance from a side, over the triangle's height
 * there. */
static otr_patch_point locate_accurately(const patch_piece *piece, int32_t k)
{
    otr_patch_point point = {.at =
                                 otr_minus(piece->region->edges[k].start, piece->integral->pivot)};
    const otr_element *triangle = piece->patch->triangle;
    for (int corner = 0; corner < 3; corner++) {
        otr_half_plane base =
            otr_left_of(triangle->corners[(corner + 1) % 3], triangle->corners[(corner + 2) % 3]);
        point.barycentric[corner] =
            otr_piece_corner_distance(&piece->integral->work->cell, piece->region, k, &base) *
            otr_length(otr_minus(base.to, base.from)) / (2 * triangle->area);
    }
    return point;
}

static inline otr_patch_point locate(const patch_piece *piece, int32_t k)
{
    if (piece->integral->accurate || piece->axes.scale == 0) {
        return locate_accurately(piece, k);
    }
    return otr_patch_locate(&piece->axes, piece->region->edges[k].start, piece->integral->pivot);
}

static inline void add_edge(const patch_piece *piece, int32_t k, const otr_patch_point *from,
                            const otr_patch_point *to)
{
    if (!otr_is_bisector(&piece->region->edges[k])) {
        return;
    }
    double mean = otr_mean_between(piece->patch->n_terms, piece->patch->terms, from, to);
    if (mean < OTR_LOW_DENSITY * piece->most) {
        otr_patch_point start = locate_accurately(piece, k);
        otr_patch_point end = locate_accurately(piece, (k + 1) % piece->region->n_edges);
        mean = otr_mean_between(piece->patch->n_terms, piece->patch->terms, &start, &end);
    }
    otr_add_edge(piece->integral, piece->region, k, mean);
}

void otr_add_patch(otr_integral *integral, const otr_region *region, const otr_patch *patch)
{
    double least, most;
    otr_density_range(patch->n_terms, patch->terms, &least, &most);
    if (least == most) {
        otr_add_constant(integral, region, most);
        return;
    }
    patch_piece piece = {integral, region, patch, most,
                         otr_axes_of(&integral->work->cell.domain->frame, patch)};
    otr_patch_point fan[3];
    fan[0] = locate(&piece, 0);
    fan[1] = locate(&piece, 1);
    add_edge(&piece, 0, &fan[0], &fan[1]);
    for (int32_t k = 1; k + 1 < region->n_edges; k++) {
        fan[2] = locate(&piece, k + 1);
        otr_moments_add(&integral->moments,
                        otr_triangle_moments(patch->n_terms, patch->terms, fan,
                                             otr_fan_area(integral, region, k, piece.most)));
        add_edge(&piece, k, &fan[1], &fan[2]);
        fan[1] = fan[2];
    }
    add_edge(&piece, region->n_edges - 1, &fan[1], &fan[0]);
}
