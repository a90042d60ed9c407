/* The overlaps of a cell with an image. The cell is cut along the quadtree's borders until each
 * part is empty, is a rectangle of whole pixels, or is small enough to be integrated along its
 * outline. So it costs its perimeter, and zeros cost nothing. */
#include "dim2/priors/image_outline.h"

/* Drops the columns or rows that surely miss the coordinates from low to high. */
static void narrow(otr_window *window, const otr_image *image, int axis, double low, double high)
{
    const otr_grid_axis *grid = &image->axes[axis];
    double error_bound = otr_position_error(&image->planar.domain.frame);
    double first = (low - error_bound - grid->start) * grid->per_unit;
    double last = (high + error_bound - grid->start) * grid->per_unit;
    if (first > window->begin[axis]) {
        window->begin[axis] = (int32_t)first;
    }
    if (last < window->end[axis] - 1) {
        window->end[axis] = (int32_t)last + 1;
    }
}

/* What lies before and after the k-th pixel border of an axis. */
static void set_borders(otr_border borders[2], const otr_image *image, int axis, int32_t k)
{
    const otr_frame *frame = &image->planar.domain.frame;
    const otr_grid_axis *grid = &image->axes[axis];
    otr_point onwards = {axis == 0, axis == 1};
    otr_point through = otr_scaled(onwards, grid->start + k * grid->step);
    borders[0] =
        otr_border_of(frame, otr_grid_line(grid->from, grid->to, k, grid->n), onwards, through);
    borders[1] = otr_border_of(frame, otr_grid_line(grid->to, grid->from, grid->n - k, grid->n),
                               otr_scaled(onwards, -1), through);
}

/* Then only pixel borders and the box bound it, so it is its window. */
static bool is_block(const otr_region *region)
{
    for (int32_t k = 0; k < region->n_edges; k++) {
        if (otr_is_bisector(&region->edges[k])) {
            return false;
        }
    }
    return true;
}

static bool add_region(otr_integral *integral, otr_region *region, otr_window window, int depth)
{
    const otr_image *image = (const otr_image *)integral->prior;
    if (is_block(region)) {
        otr_moments_add(&integral->moments, otr_window_moments(image, window, integral->pivot));
        return true;
    }
    otr_bounds bounds = otr_region_bounds(region);
    narrow(&window, image, 0, bounds.low.x, bounds.high.x);
    narrow(&window, image, 1, bounds.low.y, bounds.high.y);
    if (otr_window_size(window) == 1) {
        otr_add_constant(integral, region, *otr_pixel_at(image, window.begin[0], window.begin[1]));
        return true;
    }
    if (otr_is_in_empty_block(image, window) ||
        otr_add_by_outline(integral, region, bounds, window)) {
        return true;
    }
    otr_window windows[2];
    int axis = otr_split_window(window, windows);
    otr_border borders[2];
    set_borders(borders, image, axis, windows[0].end[axis]);
    otr_region *halves = integral->work->halves[depth];
    bool done = otr_region_split(&integral->work->cell, region, borders, halves);
    for (int k = 0; done && k < 2; k++) {
        done = halves[k].n_edges == 0 || add_region(integral, &halves[k], windows[k], depth + 1);
    }
    return done;
}

bool otr_image_add_cell(otr_integral *integral)
{
    return add_region(integral, &integral->work->whole,
                      otr_all_pixels((const otr_image *)integral->prior), 0);
}
