/* With F_p(x, y) the integral of rho x^p along the row up to x, the mass is the integral of F_0 dy
 * round the outline, and the moments are those of F_1, y F_0 and F_2 + y^2 F_0. Rows are summed
 * from the region's own left end, so that no digits are lost to pixels far away. Each edge is
 * traced through its pixels as by Amanatides and Woo (Eurographics 1987). */
#include "dim2/priors/image_outline.h"

/* Summing the rows of a larger window costs more than cutting it in two. */
enum { MAX_WINDOW = 512 };

/* The sums cancel, with errors in proportion to what the region's box would hold at the greatest
 * density. With these fractions of that, mass and cost keep 12 digits. */
#define LEAST_MASS 0x1p-7
#define LEAST_COST 0x1p-10

/* Within this pixel, F_p = base[p] + density x^(p + 1) / (p + 1). */
typedef struct pixel_sums {
    double density, base[3];
} pixel_sums;

/* The window, with coordinates from the low corner of the region's box. */
typedef struct pixel_grid {
    double last[2]; /* the last column and row */
    double start[2], step[2], per_unit[2];
    double error_bound;
    double densest;
    pixel_sums *pixels;
} pixel_grid;

static void sum_rows(pixel_grid *grid, const otr_image *image, otr_window window)
{
    pixel_sums *pixel = grid->pixels;
    double densest = 0;
    for (int32_t row = window.begin[1]; row < window.end[1]; row++) {
        const double *densities = otr_pixel_at(image, window.begin[0], row);
        pixel_sums sums = *pixel++ = (pixel_sums){densities[0], {0, 0, 0}};
        densest = otr_max(densest, sums.density);
        for (int32_t column = 1; column < window.end[0] - window.begin[0]; column++) {
            double x = grid->start[0] + column * grid->step[0];
            double jump = (sums.density - densities[column]) * x;
            sums = *pixel++ =
                (pixel_sums){densities[column],
                             {sums.base[0] + jump, sums.base[1] + jump * x * (1.0 / 2),
                              sums.base[2] + jump * x * x * (1.0 / 3)}};
            densest = otr_max(densest, sums.density);
        }
    }
    grid->densest = densest;
}

/* The column or row of the window that is nearest to a coordinate. */
static inline double index_of(const pixel_grid *grid, int axis, double x)
{
    double place =
        otr_min(otr_max((x - grid->start[axis]) * grid->per_unit[axis] - 0.5, 0), grid->last[axis]);
    return (place + 0x1p52) - 0x1p52; /* rounds to a whole number */
}

/* Whether a pixel border may lie between two coordinates. */
static bool spans_border(const pixel_grid *grid, int axis, double a, double b)
{
    return index_of(grid, axis, otr_min(a, b) - grid->error_bound) !=
           index_of(grid, axis, otr_max(a, b) + grid->error_bound);
}

static bool is_near_border(const pixel_grid *grid, otr_point at)
{
    return spans_border(grid, 0, at.x, at.x) || spans_border(grid, 1, at.y, at.y);
}

/* Whether an edge may run along a pixel border, or cross one at a small angle. */
static inline bool grazes(const pixel_grid *grid, otr_point from, otr_point to)
{
    double x = fabs(to.x - from.x), y = fabs(to.y - from.y);
    return (x <= OTR_GRAZING * y + grid->error_bound && spans_border(grid, 0, from.x, to.x)) ||
           (y <= OTR_GRAZING * x + grid->error_bound && spans_border(grid, 1, from.y, to.y));
}

#define NEVER 0x1p60 /* and yet finite, so that 0 times it is 0 */

/* Where edges, from 0 to 1, cross the borders of one axis. Counts are doubles, to share lanes. */
typedef struct crossings {
    double next[OTR_BATCH], interval[OTR_BATCH]; /* after the last, `next` is about NEVER */
    double n_left[OTR_BATCH], stride[OTR_BATCH];
} crossings;

/* Returns the column or row in which the edge starts. */
static inline double find_crossings(const pixel_grid *grid, int axis, double from, double along,
                                    crossings *found, int lane)
{
    double first = index_of(grid, axis, from), last = index_of(grid, axis, from + along),
           up = last > first ? 1 : 0;
    double inverse = 1 / along, border = grid->start[axis] + (first + up) * grid->step[axis];
    found->next[lane] = last == first ? NEVER : otr_min((border - from) * inverse, 1);
    found->interval[lane] = otr_min(grid->step[axis] * fabs(inverse), 1);
    found->n_left[lane] = fabs(last - first);
    found->stride[lane] = (2 * up - 1) * (axis ? grid->last[0] + 1 : 1);
    return first;
}

/* Crosses the next border if `now` is 1, and not if it is 0. Returns the step to the next pixel. */
static inline double cross(crossings *ahead, int lane, double now)
{
    ahead->n_left[lane] -= now;
    ahead->next[lane] += now * (ahead->n_left[lane] > 0 ? ahead->interval[lane] : NEVER);
    return now * ahead->stride[lane];
}

/* A batch of edges, each at the start of its part within a pixel, and their sums so far. */
typedef struct edge_tracer {
    otr_batch_points from, along;
    crossings x, y;
    double pixel[OTR_BATCH], begin[OTR_BATCH];
    double density[OTR_BATCH];  /* its mean along the edge */
    double shortest[OTR_BATCH]; /* the least fraction of the edge that a pixel has */
} edge_tracer;

/* Means of polynomials over a segment follow from its middle and the variance of its parameter. */
static inline otr_moments segment_moments(pixel_sums pixel, otr_point at, otr_point segment)
{
    double xx = segment.x * segment.x * (1.0 / 12), xy = segment.x * segment.y * (1.0 / 12),
           yy = segment.y * segment.y * (1.0 / 12), rho = pixel.density;
    double f0 = pixel.base[0] + rho * at.x;
    double f1 = pixel.base[1] + rho * (at.x * at.x + xx) * (1.0 / 2);
    double f2 = pixel.base[2] + rho * at.x * (at.x * at.x * (1.0 / 3) + xx);
    return (otr_moments){segment.y * f0,
                         {segment.y * f1, segment.y * (at.y * f0 + rho * xy)},
                         segment.y * (f2 + (at.y * at.y + yy) * f0 + 2 * rho * at.y * xy)};
}

/* An edge that has ended adds nothing more. */
static inline void trace_step(const pixel_grid *restrict grid, edge_tracer *restrict edges,
                              otr_batch_moments *restrict moments)
{
    double density[OTR_BATCH], base[3][OTR_BATCH];
    for (int lane = 0; lane < OTR_BATCH; lane++) {
        const pixel_sums *pixel = &grid->pixels[(int32_t)edges->pixel[lane]];
        density[lane] = pixel->density;
        for (int power = 0; power < 3; power++) {
            base[power][lane] = pixel->base[power];
        }
    }
    OTR_EACH_IN_BATCH (lane) {
        pixel_sums pixel = {density[lane], {base[0][lane], base[1][lane], base[2][lane]}};
        double begin = edges->begin[lane], x = edges->x.next[lane], y = edges->y.next[lane];
        double end = otr_max(begin, otr_min(otr_min(x, y), 1)), fraction = end - begin;
        otr_point along = otr_in_batch(&edges->along, lane);
        otr_point middle =
            otr_plus(otr_in_batch(&edges->from, lane), otr_scaled(along, (begin + end) / 2));
        otr_batch_moments_add(moments, lane,
                              segment_moments(pixel, middle, otr_scaled(along, fraction)));
        edges->density[lane] += fraction * pixel.density;
        edges->shortest[lane] = otr_min(edges->shortest[lane], begin < 1 ? fraction : 1);
        edges->begin[lane] = end;
        double crosses = otr_min(x, y) < NEVER / 2 ? 1 : 0, in_x = x < y ? crosses : 0;
        edges->pixel[lane] += cross(&edges->x, lane, in_x) + cross(&edges->y, lane, crosses - in_x);
    }
}

static inline void trace_batch(const pixel_grid *restrict grid, const double *restrict x,
                               const double *restrict y, edge_tracer *restrict edges,
                               otr_batch_moments *restrict moments)
{
    double n_crossings[OTR_BATCH];
    OTR_EACH_IN_BATCH (lane) {
        otr_point from = {x[lane], y[lane]}, along = {x[lane + 1] - from.x, y[lane + 1] - from.y};
        otr_put_in_batch(&edges->from, lane, from);
        otr_put_in_batch(&edges->along, lane, along);
        edges->pixel[lane] =
            find_crossings(grid, 0, from.x, along.x, &edges->x, lane) +
            (grid->last[0] + 1) * find_crossings(grid, 1, from.y, along.y, &edges->y, lane);
        n_crossings[lane] = edges->x.n_left[lane] + edges->y.n_left[lane];
        edges->begin[lane] = edges->density[lane] = 0;
        edges->shortest[lane] = 1;
    }
    for (int step = (int)otr_batch_max(n_crossings); step >= 0; step--) {
        trace_step(grid, edges, moments);
    }
}

/* Whether an edge's mass may be 0 or not by rounding alone, which would change Theta's pattern. */
static bool may_vanish(const pixel_grid *grid, const edge_tracer *edges, int lane, double length)
{
    otr_point from = otr_in_batch(&edges->from, lane),
              to = otr_plus(from, otr_in_batch(&edges->along, lane));
    double margin = 4 / OTR_GRAZING * grid->error_bound;
    return edges->density[lane] * length <= margin * grid->densest &&
           (edges->shortest[lane] * length <= margin || is_near_border(grid, from) ||
            is_near_border(grid, to));
}

/* The region's corners in the grid's coordinates. The first is repeated to fill the last batch. */
typedef struct outline {
    double x[OTR_MAX_PART_EDGES + OTR_BATCH], y[OTR_MAX_PART_EDGES + OTR_BATCH];
} outline;

static inline bool trace_outline(const pixel_grid *grid, const otr_cell *cell,
                                 const otr_region *region, const outline *corners,
                                 otr_moments *moments, double *edge_mass)
{
    otr_batch_moments sums;
    otr_batch_moments_clear(&sums);
    edge_tracer edges[OTR_MAX_PART_EDGES / OTR_BATCH];
    for (int32_t k = 0; k < region->n_edges; k += OTR_BATCH) {
        trace_batch(grid, corners->x + k, corners->y + k, &edges[k / OTR_BATCH], &sums);
    }
    for (int32_t k = 0; k < region->n_edges; k++) {
        const edge_tracer *batch = &edges[k / OTR_BATCH];
        double length = otr_length(otr_in_batch(&batch->along, k % OTR_BATCH));
        int32_t neighbour = region->edges[k].border->exact.neighbour;
        edge_mass[k] = length * batch->density[k % OTR_BATCH];
        /* A long edge may have nearly all of its mass in a short part. */
        double dense_length = edge_mass[k] / grid->densest;
        if (neighbour >= 0 && (otr_is_short_and_magnified(cell, dense_length, neighbour) ||
                               may_vanish(grid, batch, k % OTR_BATCH, length))) {
            return false;
        }
    }
    *moments = otr_batch_moments_sum(&sums);
    return true;
}

static pixel_grid grid_of(const otr_image *image, otr_window window, otr_point origin,
                          pixel_sums *pixels)
{
    pixel_grid grid = {.error_bound = otr_position_error(&image->planar.domain.frame),
                       .pixels = pixels};
    for (int axis = 0; axis < 2; axis++) {
        const otr_grid_axis *whole = &image->axes[axis];
        grid.last[axis] = window.end[axis] - window.begin[axis] - 1;
        grid.start[axis] =
            whole->start + window.begin[axis] * whole->step - (axis ? origin.y : origin.x);
        grid.step[axis] = whole->step;
        grid.per_unit[axis] = whole->per_unit;
    }
    return grid;
}

/* False if a bisector grazes. */
static bool list_corners(const pixel_grid *grid, const otr_region *region, otr_point origin,
                         outline *corners)
{
    otr_point first = otr_minus(region->edges[0].start, origin), to = first;
    for (int32_t k = region->n_edges; k < region->n_edges + OTR_BATCH; k++) {
        corners->x[k] = first.x;
        corners->y[k] = first.y;
    }
    for (int32_t k = region->n_edges; k-- > 0;) {
        otr_point from = otr_minus(region->edges[k].start, origin);
        if (otr_is_bisector(&region->edges[k]) && grazes(grid, from, to)) {
            return false;
        }
        corners->x[k] = from.x;
        corners->y[k] = from.y;
        to = from;
    }
    return true;
}

static inline bool add(otr_integral *integral, const otr_region *region, otr_bounds bounds,
                       otr_window window)
{
    const otr_image *image = (const otr_image *)integral->prior;
    pixel_sums pixels[MAX_WINDOW];
    pixel_grid grid = grid_of(image, window, bounds.low, pixels);
    outline corners;
    otr_point size = otr_minus(bounds.high, bounds.low);
    if (!list_corners(&grid, region, bounds.low, &corners)) {
        return false;
    }
    sum_rows(&grid, image, window);
    if (grid.densest == 0) {
        return true;
    }
    otr_moments moments;
    double edge_mass[OTR_MAX_PART_EDGES], full = grid.densest * size.x * size.y;
    if (!trace_outline(&grid, &integral->work->cell, region, &corners, &moments, edge_mass)) {
        return false;
    }
    moments = otr_moments_shifted(moments, otr_minus(bounds.low, integral->pivot));
    if (!(moments.mass > LEAST_MASS * full &&
          moments.second > LEAST_COST * full * otr_dot(size, size))) {
        return false;
    }
    otr_moments_add(&integral->moments, moments);
    integral->error_bound += grid.densest * otr_area_error(&image->planar.domain.frame, size) / 2;
    for (int32_t k = 0; k < region->n_edges; k++) {
        if (otr_is_bisector(&region->edges[k])) {
            integral->work->edge_mass[region->edges[k].border->cell_edge] += edge_mass[k];
        }
    }
    return true;
}

OTR_WIDE static bool add_wide(otr_integral *integral, const otr_region *region, otr_bounds bounds,
                              otr_window window)
{
    return add(integral, region, bounds, window);
}

bool otr_add_by_outline(otr_integral *integral, const otr_region *region, otr_bounds bounds,
                        otr_window window)
{
    return !integral->unfiltered && otr_window_size(window) <= MAX_WINDOW &&
           region->n_edges <= OTR_MAX_PART_EDGES &&
           (integral->work->wide ? add_wide : add)(integral, region, bounds, window);
}
