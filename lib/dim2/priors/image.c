#include "dim2/priors/image.h"

#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/memory.h"

/* Splitting the columns and rows of so many stays within OTR_MAX_HALVINGS. */
#define MAX_PIXELS 2000000000

/* Of the least block that holds the window's extent along an axis. */
static int level_along(otr_window window, int axis)
{
    uint32_t differing = (uint32_t)(window.begin[axis] ^ (window.end[axis] - 1));
    return differing ? 32 - __builtin_clz(differing) : 0;
}

static int level_of(otr_window window)
{
    int x = level_along(window, 0), y = level_along(window, 1), level = x > y ? x : y;
    return level > OTR_LEAF_LEVEL ? level : OTR_LEAF_LEVEL;
}

int otr_split_window(otr_window window, otr_window parts[2])
{
    int axis = level_along(window, 1) > level_along(window, 0);
    int level = 31 - __builtin_clz((uint32_t)(window.begin[axis] ^ (window.end[axis] - 1)));
    parts[0] = parts[1] = window;
    parts[0].end[axis] = parts[1].begin[axis] = (window.end[axis] - 1) >> level << level;
    return axis;
}

static size_t count_blocks(const otr_image *image, int level, int axis)
{
    return (size_t)((image->axes[axis].n - 1) >> level) + 1;
}

/* The one that holds the window's first pixel. */
static otr_central_moments *block_of(const otr_image *image, int level, otr_window window)
{
    size_t column = (size_t)(window.begin[0] >> level), row = (size_t)(window.begin[1] >> level);
    return &image->blocks[level][row * count_blocks(image, level, 0) + column];
}

bool otr_is_in_empty_block(const otr_image *image, otr_window window)
{
    return block_of(image, level_of(window), window)->mass == 0;
}

static bool fills_block(const otr_image *image, otr_window window, int level)
{
    uint32_t within = (1U << level) - 1, odd = 0;
    for (int axis = 0; axis < 2; axis++) {
        odd |= (uint32_t)window.begin[axis] & within;
        odd |= window.end[axis] < image->axes[axis].n ? (uint32_t)window.end[axis] & within : 0;
    }
    return odd == 0;
}

static otr_point pixel_centre(const otr_image *image, int32_t column, int32_t row)
{
    return (otr_point){image->axes[0].start + (column + 0.5) * image->axes[0].step,
                       image->axes[1].start + (row + 0.5) * image->axes[1].step};
}

static otr_central_moments sum_pixels(const otr_image *image, otr_window window)
{
    otr_moments sums = {0};
    for (int32_t row = 0; row < window.end[1] - window.begin[1]; row++) {
        const double *pixels = otr_pixel_at(image, window.begin[0], window.begin[1] + row);
        for (int32_t column = 0; column < window.end[0] - window.begin[0]; column++) {
            otr_point at = {column * image->axes[0].step, row * image->axes[1].step};
            double density = pixels[column];
            otr_moments_add(
                &sums, (otr_moments){density, otr_scaled(at, density), density * otr_dot(at, at)});
        }
    }
    return otr_centred(sums, pixel_centre(image, window.begin[0], window.begin[1]));
}

/* While `building`, the blocks are written, and not read. */
static otr_central_moments sum_window(const otr_image *image, otr_window window, bool building)
{
    int level = level_of(window);
    otr_central_moments *block = block_of(image, level, window), sum;
    bool is_whole = fills_block(image, window, level);
    if (!building && (is_whole || block->mass == 0)) {
        return *block;
    }
    if (level == OTR_LEAF_LEVEL) {
        sum = sum_pixels(image, window);
    } else {
        otr_window parts[2];
        otr_split_window(window, parts);
        sum = sum_window(image, parts[0], building);
        sum = otr_joined(sum, sum_window(image, parts[1], building));
    }
    if (is_whole) {
        *block = sum;
    }
    return sum;
}

otr_moments otr_window_moments(const otr_image *image, otr_window window, otr_point pivot)
{
    otr_point step = {image->axes[0].step, image->axes[1].step};
    otr_central_moments sum = sum_window(image, window, false);
    sum.inertia = step.x * step.y * (sum.inertia + sum.mass * otr_dot(step, step) * (1.0 / 12));
    sum.mass *= step.x * step.y;
    return otr_moments_about(sum, pivot);
}

static otreg_status sum_blocks(otr_image *image)
{
    for (int level = OTR_LEAF_LEVEL; level <= level_of(otr_all_pixels(image)); level++) {
        image->blocks[level] = OTR_ALLOCATE(otr_central_moments, count_blocks(image, level, 0) *
                                                                     count_blocks(image, level, 1));
        if (!image->blocks[level]) {
            return OTR_NO_MEMORY("the image's moments");
        }
    }
    double sum = sum_window(image, otr_all_pixels(image), true).mass;
    image->planar.common.mass = image->axes[0].step * image->axes[1].step * sum;
    return OTREG_OK;
}

static void release(otr_planar_prior *prior)
{
    otr_image *image = (otr_image *)prior;
    free(image->pixels);
    for (int level = 0; level < OTR_LEVELS; level++) {
        free(image->blocks[level]);
    }
}

static const otr_prior_kind image_kind = {otr_image_add_cell, NULL, release};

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

static otreg_status build(otr_image *image, int32_t n_columns, int32_t n_rows, const double *pixels,
                          const double *box)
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
    image->axes[0] = (otr_grid_axis){
        n_columns, low, {box[2], low.y}, start.x, size.x / n_columns, n_columns / size.x};
    image->axes[1] =
        (otr_grid_axis){n_rows, low, {low.x, box[3]}, start.y, size.y / n_rows, n_rows / size.y};
    return sum_blocks(image);
}

otreg_status otreg_prior_create_image(int32_t n_columns, int32_t n_rows, const double *pixels,
                                      const double *box, otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(check_pixels(n_columns, n_rows, pixels));
    OTR_TRY(check_box(box));
    OTR_TRY(otr_planar_prior_allocate(&image_kind, sizeof(otr_image), prior));
    return otr_planar_prior_finish(build((otr_image *)*prior, n_columns, n_rows, pixels, box),
                                   prior);
}
