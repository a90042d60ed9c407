/* With F_p(x, y) the integral of rho x^p along the row up to x, the mass is the integral of F_0 dy
 * round the outline, and the moments are those of F_1, y F_0 and F_2 + y^2 F_0. Rows are summed
 * from the region's own left end, so that no digits are lost to pixels far away. Each edge is
 * traced through its pixels as by Amanatides and Woo (Eurographics 1987). */
#include "dim2/priors/image_outline.h"

#include <stdlib.h>

/* Summing the rows of a larger window costs more than cutting it in two. */
enum { MAX_WINDOW = 512 };

/* The sums cancel, with errors in proportion to what the region's box would hold at the greatest
 * density. With these shares of that, mass and cost keep 12 digits. */
#define LEAST_MASS 0x1p-7
#define LEAST_COST 0x1p-10

/* Within this pixel, F_p = base[p] + density x^(p + 1) / (p + 1). */
typedef struct pixel_sums {
    double density, base[3];
} pixel_sums;

/* The window, with coordinates from the low corner of the region's box. */
typedef struct pixel_grid {
    int32_t n[2];
    double start[2], step[2], per_unit[2];
    double slack;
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
        for (int32_t column = 1; column < grid->n[0]; column++) {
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
static inline int32_t index_of(const pixel_grid *grid, int axis, double x)
{
    double place = (x - grid->start[axis]) * grid->per_unit[axis];
    return (int32_t)otr_min(otr_max(place, 0), grid->n[axis] - 1);
}

/* Whether a pixel border may lie between two coordinates. */
static bool spans_border(const pixel_grid *grid, int axis, double a, double b)
{
    return index_of(grid, axis, otr_min(a, b) - grid->slack) !=
           index_of(grid, axis, otr_max(a, b) + grid->slack);
}

static bool is_near_border(const pixel_grid *grid, otr_point at)
{
    return spans_border(grid, 0, at.x, at.x) || spans_border(grid, 1, at.y, at.y);
}

/* Whether an edge may run along a pixel border, or cross one at a small angle. */
static inline bool grazes(const pixel_grid *grid, otr_point from, otr_point to)
{
    double x = fabs(to.x - from.x), y = fabs(to.y - from.y);
    return (x <= OTR_GRAZING * y + grid->slack && spans_border(grid, 0, from.x, to.x)) ||
           (y <= OTR_GRAZING * x + grid->slack && spans_border(grid, 1, from.y, to.y));
}

/* Where an edge, from 0 to 1, crosses the borders of one axis. */
typedef struct crossings {
    int32_t index, n_left, direction;
    double next, interval;
} crossings;

static inline crossings crossings_of(const pixel_grid *grid, int axis, double from, double to)
{
    int32_t first = index_of(grid, axis, from), last = index_of(grid, axis, to), up = last > first;
    double inverse = 1 / (to - from), border = grid->start[axis] + (first + up) * grid->step[axis];
    return (crossings){first, abs(last - first), 2 * up - 1,
                       last == first ? INFINITY : (border - from) * inverse,
                       grid->step[axis] * fabs(inverse)};
}

/* Integrals over an edge's parameter. */
typedef struct edge_sums {
    otr_moments moments;
    double density, shortest; /* its mean; the least share of the edge that a pixel has */
} edge_sums;

/* Means of polynomials over a segment follow from its middle and the variance of its parameter. */
static inline void add_segment(edge_sums *sums, const pixel_sums *pixel, otr_point from,
                               otr_point along, double begin, double end)
{
    double share = end - begin, variance = share * share * (1.0 / 12), rho = pixel->density;
    otr_point at = otr_plus(from, otr_scaled(along, (begin + end) / 2));
    double xx = variance * along.x * along.x, xy = variance * along.x * along.y,
           yy = variance * along.y * along.y;
    double f0 = pixel->base[0] + rho * at.x;
    double f1 = pixel->base[1] + rho * (at.x * at.x + xx) * (1.0 / 2);
    double f2 = pixel->base[2] + rho * at.x * (at.x * at.x * (1.0 / 3) + xx);
    otr_moments_add(&sums->moments,
                    (otr_moments){share * f0,
                                  {share * f1, share * (at.y * f0 + rho * xy)},
                                  share * (f2 + (at.y * at.y + yy) * f0 + 2 * rho * at.y * xy)});
    sums->density += share * rho;
    sums->shortest = otr_min(sums->shortest, share);
}

static inline edge_sums trace_edge(const pixel_grid *grid, otr_point from, otr_point to)
{
    crossings x = crossings_of(grid, 0, from.x, to.x), y = crossings_of(grid, 1, from.y, to.y);
    const pixel_sums *pixel = &grid->pixels[y.index * grid->n[0] + x.index];
    edge_sums sums = {.shortest = 1};
    double begin = 0;
    for (int32_t n_left = x.n_left + y.n_left;; n_left--) {
        double end = otr_max(begin, otr_min(otr_min(x.next, y.next), 1));
        add_segment(&sums, pixel, from, otr_minus(to, from), begin, end);
        if (n_left == 0) {
            return sums;
        }
        if (y.n_left == 0 || (x.n_left > 0 && x.next < y.next)) {
            pixel += x.direction;
            x.next = --x.n_left > 0 ? x.next + x.interval : INFINITY;
        } else {
            pixel += y.direction * grid->n[0];
            y.next = --y.n_left > 0 ? y.next + y.interval : INFINITY;
        }
        begin = end;
    }
}

/* Whether an edge's mass may be 0 or not by rounding alone, which would change Theta's pattern. */
static bool may_vanish(const pixel_grid *grid, const edge_sums *sums, otr_point from, otr_point to,
                       double length)
{
    double margin = 4 / OTR_GRAZING * grid->slack;
    return sums->density * length <= margin * grid->densest &&
           (sums->shortest * length <= margin || is_near_border(grid, from) ||
            is_near_border(grid, to));
}

static bool trace_outline(const pixel_grid *grid, const otr_cell *cell, const otr_region *region,
                          const otr_point *corners, otr_moments *moments, double *edge_mass)
{
    for (int32_t k = 0; k < region->n_edges; k++) {
        otr_point from = corners[k], to = corners[k + 1], along = otr_minus(to, from);
        edge_sums sums = trace_edge(grid, from, to);
        otr_moments_add(moments, (otr_moments){along.y * sums.moments.mass,
                                               otr_scaled(sums.moments.first, along.y),
                                               along.y * sums.moments.second});
        double length = otr_length(along);
        int32_t neighbour = region->edges[k].border->exact.neighbour;
        if (neighbour >= 0 && (otr_is_short_and_magnified(cell, length, neighbour) ||
                               may_vanish(grid, &sums, from, to, length))) {
            return false;
        }
        edge_mass[k] = length * sums.density;
    }
    return true;
}

static pixel_grid grid_of(const otr_image *image, otr_window window, otr_point origin,
                          pixel_sums *pixels)
{
    pixel_grid grid = {.slack = otr_frame_slack(&image->planar.domain.frame), .pixels = pixels};
    for (int axis = 0; axis < 2; axis++) {
        const otr_grid_axis *whole = &image->axes[axis];
        grid.n[axis] = window.end[axis] - window.begin[axis];
        grid.start[axis] =
            whole->start + window.begin[axis] * whole->step - (axis ? origin.y : origin.x);
        grid.step[axis] = whole->step;
        grid.per_unit[axis] = whole->per_unit;
    }
    return grid;
}

/* Lists the corners in the grid's coordinates, with the first again. False if a bisector grazes. */
static bool list_corners(const pixel_grid *grid, const otr_region *region, otr_point origin,
                         otr_point *corners)
{
    corners[0] = otr_minus(region->edges[0].start, origin);
    for (int32_t k = 0; k < region->n_edges; k++) {
        corners[k + 1] = otr_minus(otr_edge_after(region, k)->start, origin);
        if (otr_is_bisector(&region->edges[k]) && grazes(grid, corners[k], corners[k + 1])) {
            return false;
        }
    }
    return true;
}

bool otr_add_by_outline(otr_integral *integral, const otr_region *region, otr_bounds bounds,
                        otr_window window)
{
    if (integral->accurate || otr_window_size(window) > MAX_WINDOW ||
        region->n_edges > OTR_MAX_PART_EDGES) {
        return false;
    }
    const otr_image *image = (const otr_image *)integral->prior;
    pixel_sums pixels[MAX_WINDOW];
    pixel_grid grid = grid_of(image, window, bounds.low, pixels);
    otr_point corners[OTR_MAX_PART_EDGES + 1], size = otr_minus(bounds.high, bounds.low);
    if (!list_corners(&grid, region, bounds.low, corners)) {
        return false;
    }
    sum_rows(&grid, image, window);
    if (grid.densest == 0) {
        return true;
    }
    otr_moments moments = {0};
    double edge_mass[OTR_MAX_PART_EDGES], full = grid.densest * size.x * size.y;
    if (!trace_outline(&grid, &integral->work->cell, region, corners, &moments, edge_mass)) {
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
