#include "dim2/priors/patch_sums.h"

#include <string.h>

void otr_patch_sums_begin(otr_patch_sums *sums, otr_integral *integral, const otr_region *region)
{
    sums->integral = integral;
    sums->region = region;
    sums->is_on = !integral->unfiltered && region->n_edges <= OTR_MAX_PART_EDGES;
    if (sums->is_on) {
        otr_clipper_init(&sums->clipper, &integral->work->cell.domain->frame, region);
        otr_batch_moments_clear(&sums->moments);
        OTR_EACH_IN_BATCH (lane) {
            sums->error_bound[lane] = 0;
        }
        for (int batch = 0; batch * OTR_BATCH < region->n_edges + 2; batch++) {
            sums->edges[batch] = (otr_edge_sums){.density = {0}};
        }
    }
}

/* An overlap is the fan from one of its corners over its outline. */
typedef struct patch_fan {
    double terms[OTR_CUBIC_TERMS], most;
    otr_patch_axes axes;
    otr_point pivot;
    otr_point error_weights; /* of a segment's extents, in the error bound */
    otr_patch_point apex;
    double apex_density; /* if it is linear */
    otr_point gradient;
} patch_fan;

/* Of the triangle from the apex to a segment, which starts at `reach` from it. Sets the mean along
 * it. */
static inline otr_moments linear_triangle(const patch_fan *fan, otr_point reach, otr_point segment,
                                          double area, double *mean)
{
    double at_start = fan->apex_density + otr_dot(fan->gradient, reach);
    double density[3] = {fan->apex_density, otr_max(at_start, 0),
                         otr_max(at_start + otr_dot(fan->gradient, segment), 0)};
    otr_point start = otr_plus(fan->apex.at, reach);
    *mean = (density[1] + density[2]) / 2;
    return otr_linear_moments((otr_point[]){fan->apex.at, start, otr_plus(start, segment)}, density,
                              area);
}

__attribute__((always_inline)) static inline otr_moments
cubic_triangle(const patch_fan *fan, otr_point start, otr_point segment, double area, double *mean)
{
    otr_patch_point corners[3] = {
        fan->apex, otr_patch_locate(&fan->axes, start, fan->pivot),
        otr_patch_locate(&fan->axes, otr_plus(start, segment), fan->pivot)};
    *mean = otr_mean_between(OTR_CUBIC_TERMS, fan->terms, &corners[1], &corners[2]);
    return otr_cubic_moments(fan->terms, corners, area);
}

__attribute__((always_inline)) static inline void
add_batch(otr_patch_sums *restrict sums, int n_terms, const patch_fan *restrict fan, int batch)
{
    const otr_segments *segments = &sums->clipper.outline[batch];
    const otr_point apex = sums->clipper.apex;
    otr_edge_sums *edges = &sums->edges[batch];
    OTR_EACH_IN_BATCH (lane) {
        double begin = otr_min(segments->begin[lane], 1),
               fraction = otr_max(segments->end[lane] - begin, 0);
        otr_point along = otr_in_batch(&segments->along, lane), part = otr_scaled(along, fraction);
        otr_point start = otr_plus(otr_in_batch(&segments->from, lane), otr_scaled(along, begin)),
                  reach = otr_minus(start, apex);
        double area = otr_max(otr_cross(reach, part), 0) / 2, mean;
        otr_batch_moments_add(&sums->moments, lane,
                              n_terms == OTR_LINEAR_TERMS
                                  ? linear_triangle(fan, reach, part, area, &mean)
                                  : cubic_triangle(fan, start, part, area, &mean));
        sums->error_bound[lane] +=
            fabs(part.x) * fan->error_weights.x + fabs(part.y) * fan->error_weights.y;
        edges->density[lane] += fraction * mean;
        edges->bound[lane] += fraction * fan->most;
        edges->squares[lane] += fraction * fraction;
    }
}

/* It is inlined once for each degree, so that the lanes have no branch. */
__attribute__((always_inline)) static inline bool add_patch(otr_patch_sums *sums, int n_terms,
                                                            const otr_patch *patch, unsigned *sides)
{
    const otr_frame *frame = &sums->integral->work->cell.domain->frame;
    patch_fan fan;
    double least;
    otr_density_range(n_terms, patch->terms, &least, &fan.most);
    fan.axes = otr_axes_of(frame, patch); /* without a scale, a constant is still right */
    if (!otr_clip_triangle(&sums->clipper, patch->corners, sides) ||
        (fan.axes.scale == 0 && least < fan.most)) {
        return false;
    }
    memcpy(fan.terms, patch->terms, (size_t)n_terms * sizeof(double));
    fan.pivot = sums->integral->pivot;
    fan.error_weights = (otr_point){fan.most * frame->tolerance.y, fan.most * frame->tolerance.x};
    fan.apex = otr_patch_locate(&fan.axes, sums->clipper.apex, fan.pivot);
    otr_point across = otr_minus(otr_scaled(fan.axes.sides[0], fan.terms[2] - fan.terms[0]),
                                 otr_scaled(fan.axes.sides[1], fan.terms[1] - fan.terms[0]));
    fan.gradient = (otr_point){-across.y * fan.axes.scale, across.x * fan.axes.scale};
    fan.apex_density = otr_max(
        fan.terms[0] + otr_dot(fan.gradient, otr_minus(sums->clipper.apex, fan.axes.origin)), 0);
    for (int batch = 0; fan.most > 0 && batch * OTR_BATCH < sums->clipper.n_edges + 2; batch++) {
        add_batch(sums, n_terms, &fan, batch);
    }
    return true;
}

static inline bool add(otr_patch_sums *sums, const otr_patch *patch, unsigned *sides)
{
    return patch->n_terms == OTR_LINEAR_TERMS ? add_patch(sums, OTR_LINEAR_TERMS, patch, sides)
                                              : add_patch(sums, OTR_CUBIC_TERMS, patch, sides);
}

OTR_WIDE static bool add_wide(otr_patch_sums *sums, const otr_patch *patch, unsigned *sides)
{
    return add(sums, patch, sides);
}

bool otr_patch_sums_add(otr_patch_sums *sums, const otr_patch *patch, unsigned *sides)
{
    return sums->is_on && (sums->integral->work->wide ? add_wide : add)(sums, patch, sides);
}

static void end_edge(const otr_patch_sums *sums, int32_t k)
{
    otr_integral *integral = sums->integral;
    const otr_edge_sums *edges = &sums->edges[k / OTR_BATCH];
    const otr_border *border = sums->region->edges[k].border;
    int lane = k % OTR_BATCH;
    double density = edges->density[lane], squares = edges->squares[lane];
    if (squares > 0) {
        double length = otr_length(otr_in_batch(&sums->clipper.outline[k / OTR_BATCH].along, lane));
        if (otr_is_short_and_magnified(&integral->work->cell, squares * length,
                                       border->exact.neighbour)) {
            integral->unfiltered |= squares < 1;
            length = otr_accurate_length(&integral->work->cell, sums->region, k);
        }
        integral->work->edge_mass[border->cell_edge] += density * length;
    }
    integral->unfiltered |= density < OTR_LOW_DENSITY * edges->bound[lane];
}

void otr_patch_sums_end(const otr_patch_sums *sums)
{
    if (!sums->is_on) {
        return;
    }
    otr_moments_add(&sums->integral->moments, otr_batch_moments_sum(&sums->moments));
    sums->integral->error_bound += otr_batch_sum(sums->error_bound) / 8;
    for (int32_t k = 0; k < sums->region->n_edges; k++) {
        if (otr_is_bisector(&sums->region->edges[k])) {
            end_edge(sums, k);
        }
    }
}
