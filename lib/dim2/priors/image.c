/* An image. A cell is halved along pixel borders until each part lies in one pixel, or is a block
 * of whole pixels. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/memory.h"
#include "dim2/priors/prior.h"

/* Halving the columns and rows of so many stays within OTR_MAX_HALVINGS. */
#define MAX_PIXELS 2000000000
/* Larger blocks are summed by halves, which keeps the rounding of long sums small. */
enum { MAX_BLOCK = 4096 };

typedef struct grid_axis {
    int32_t n;
    otr_point from, to; /* across the box, in the caller's coordinates */
    double start, step; /* of the pixel borders, in local coordinates */
    double per_unit;    /* 1 / step */
} grid_axis;

typedef struct image_prior {
    otr_planar_prior planar;
    grid_axis axes[2];
    double *pixels;
} image_prior;

/* Columns, then rows. */
typedef struct pixel_window {
    int32_t begin[2], end[2];
} pixel_window;

static const double *pixel_at(const image_prior *image, int32_t column, int32_t row)
{
    return &image->pixels[(size_t)row * (size_t)image->axes[0].n + (size_t)column];
}

static int64_t count_pixels(pixel_window window)
{
    return (int64_t)(window.end[0] - window.begin[0]) * (window.end[1] - window.begin[1]);
}

/* Returns the axis along which the halves follow each other. */
static int halve_window(pixel_window window, pixel_window halves[2])
{
    int axis = window.end[1] - window.begin[1] > window.end[0] - window.begin[0];
    halves[0] = halves[1] = window;
    halves[0].end[axis] = halves[1].begin[axis] =
        window.begin[axis] + (window.end[axis] - window.begin[axis]) / 2;
    return axis;
}

static otr_moments block_moments(const image_prior *image, pixel_window window, otr_point site)
{
    otr_moments sums = {0};
    if (count_pixels(window) > MAX_BLOCK) {
        pixel_window halves[2];
        halve_window(window, halves);
        sums = block_moments(image, halves[0], site);
        otr_moments_add(&sums, block_moments(image, halves[1], site));
        return sums;
    }
    otr_point step = {image->axes[0].step, image->axes[1].step};
    otr_point start = otr_minus((otr_point){image->axes[0].start, image->axes[1].start}, site);
    for (int32_t row = window.begin[1]; row < window.end[1]; row++) {
        const double *pixels = pixel_at(image, 0, row);
        double y = start.y + (row + 0.5) * step.y;
        for (int32_t column = window.begin[0]; column < window.end[0]; column++) {
            otr_point centre = {start.x + (column + 0.5) * step.x, y};
            double density = pixels[column];
            otr_moments_add(&sums, (otr_moments){density, otr_scaled(centre, density),
                                                 density * otr_dot(centre, centre)});
        }
    }
    double area = step.x * step.y;
    return (otr_moments){area * sums.mass, otr_scaled(sums.first, area),
                         area * (sums.second + sums.mass * otr_dot(step, step) * (1.0 / 12))};
}

/* Drops the columns or rows that surely miss the coordinates from low to high. */
static void narrow(pixel_window *window, const image_prior *image, int axis, double low,
                   double high)
{
    const grid_axis *grid = &image->axes[axis];
    double slack = otr_frame_slack(&image->planar.domain.frame);
    double first = (low - slack - grid->start) * grid->per_unit;
    double last = (high + slack - grid->start) * grid->per_unit;
    if (first > window->begin[axis]) {
        window->begin[axis] = (int32_t)first;
    }
    if (last < window->end[axis] - 1) {
        window->end[axis] = (int32_t)last + 1;
    }
}

/* What lies before and after the k-th pixel border of an axis. */
static void set_borders(otr_border borders[2], const image_prior *image, int axis, int32_t k)
{
    const otr_frame *frame = &image->planar.domain.frame;
    const grid_axis *grid = &image->axes[axis];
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

static bool add_region(otr_integral *integral, otr_region *region, pixel_window window, int depth)
{
    const image_prior *image = (const image_prior *)integral->prior;
    if (is_block(region)) {
        otr_moments_add(&integral->moments, block_moments(image, window, integral->pivot));
        return true;
    }
    if (count_pixels(window) > 1) {
        otr_bounds bounds = otr_region_bounds(region);
        narrow(&window, image, 0, bounds.low.x, bounds.high.x);
        narrow(&window, image, 1, bounds.low.y, bounds.high.y);
    }
    if (count_pixels(window) == 1) {
        otr_add_constant(integral, region, *pixel_at(image, window.begin[0], window.begin[1]));
        return true;
    }
    pixel_window windows[2];
    int axis = halve_window(window, windows);
    otr_border borders[2];
    set_borders(borders, image, axis, windows[0].end[axis]);
    otr_region *halves = integral->work->halves[depth];
    bool done = otr_region_split(&integral->work->cell, region, borders, halves);
    for (int k = 0; done && k < 2; k++) {
        done = halves[k].n_edges == 0 || add_region(integral, &halves[k], windows[k], depth + 1);
    }
    return done;
}

static pixel_window all_pixels(const image_prior *image)
{
    return (pixel_window){{0, 0}, {image->axes[0].n, image->axes[1].n}};
}

static bool add_cell(otr_integral *integral)
{
    return add_region(integral, &integral->work->whole,
                      all_pixels((const image_prior *)integral->prior), 0);
}

static void release(otr_planar_prior *prior)
{
    free(((image_prior *)prior)->pixels);
}

static const otr_prior_kind image_kind = {add_cell, NULL, release};

static otreg_status check_pixels(int32_t n_columns, int32_t n_rows, const double *pixels)
{
    OTR_TRY(otr_check_count("n_columns", n_columns, 1, MAX_PIXELS));
    OTR_TRY(otr_check_count("n_rows", n_rows, 1, MAX_PIXELS));
    OTR_TRY(otr_check_count("n_columns * n_rows", (int64_t)n_columns * n_rows, 1, MAX_PIXELS));
    OTR_REQUIRE(pixels);
    double least = otr_rounding_floor((size_t)n_columns * (size_t)n_rows, pixels);
    for (int32_t k = 0; k < n_columns * n_rows; k++) {
        if (!(pixels[k] >= least && pixels[k] <= OTR_MAX_DENSITY)) {
            return OTR_REFUSE("pixels[%d], in row %d and column %d, is %g, " OTR_DENSITY_RULE, k,
                              k / n_columns, k % n_columns, pixels[k]);
        }
    }
    return OTREG_OK;
}

static otreg_status check_box(const double *box)
{
    OTR_TRY(otr_check_values("box", 4, box, OTR_MAX_COORDINATE));
    for (int axis = 0; axis < 2; axis++) {
        if (!(box[axis] < box[2 + axis])) {
            return OTR_REFUSE("box has no area: box[%d] is %.15g, but must be below box[%d], %.15g",
                              axis, box[axis], 2 + axis, box[2 + axis]);
        }
    }
    return OTREG_OK;
}

static otreg_status build(image_prior *image, int32_t n_columns, int32_t n_rows,
                          const double *pixels, const double *box)
{
    double corners[] = {box[0], box[1], box[2], box[1], box[2], box[3], box[0], box[3]};
    OTR_TRY(otr_domain_init(&image->planar.domain, "the corners of box", 4, corners));
    size_t n_pixels = (size_t)n_columns * (size_t)n_rows;
    image->pixels = OTR_ALLOCATE(double, n_pixels);
    if (!image->pixels) {
        return OTR_NO_MEMORY("the pixels");
    }
    for (size_t k = 0; k < n_pixels; k++) {
        image->pixels[k] = otr_max(pixels[k], 0);
    }
    otr_point low = otr_point_at(box, 0), size = otr_minus(otr_point_at(box, 1), low);
    otr_point start = otr_to_local(&image->planar.domain.frame, low);
    image->axes[0] = (grid_axis){
        n_columns, low, {box[2], low.y}, start.x, size.x / n_columns, n_columns / size.x};
    image->axes[1] =
        (grid_axis){n_rows, low, {low.x, box[3]}, start.y, size.y / n_rows, n_rows / size.y};
    image->planar.common.mass = block_moments(image, all_pixels(image), start).mass;
    return OTREG_OK;
}

otreg_status otreg_prior_create_image(int32_t n_columns, int32_t n_rows, const double *pixels,
                                      const double *box, otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(check_pixels(n_columns, n_rows, pixels));
    OTR_TRY(check_box(box));
    OTR_TRY(otr_planar_prior_allocate(&image_kind, sizeof(image_prior), prior));
    return otr_planar_prior_finish(build((image_prior *)*prior, n_columns, n_rows, pixels, box),
                                   prior);
}
