/* An image, with a quadtree of its moments. */
#ifndef OTR_DIM2_PRIORS_IMAGE_H
#define OTR_DIM2_PRIORS_IMAGE_H

#include "dim2/priors/prior.h"

/* A block of level l is an aligned square of 2^l pixels a side, as far as the image goes. Those of
 * 8 by 8 are the least that are kept, which takes a twelfth of the pixels' memory. */
enum { OTR_LEAF_LEVEL = 3, OTR_LEVELS = 32 };

typedef struct otr_grid_axis {
    int32_t n;
    otr_point from, to; /* across the box, in the caller's coordinates */
    double start, step; /* of the pixel borders, in local coordinates */
    double per_unit;    /* 1 / step */
} otr_grid_axis;

typedef struct otr_image {
    otr_planar_prior planar;
    otr_grid_axis axes[2];
    double *pixels;
    /* By level and then by rows. A pixel counts as a point with its density for a mass, so that 0
     * means that all are. */
    otr_central_moments *blocks[OTR_LEVELS];
} otr_image;

/* A rectangle of pixels: columns, then rows. */
typedef struct otr_window {
    int32_t begin[2], end[2];
} otr_window;

static inline const double *otr_pixel_at(const otr_image *image, int32_t column, int32_t row)
{
    return &image->pixels[(size_t)row * (size_t)image->axes[0].n + (size_t)column];
}

static inline int64_t otr_window_size(otr_window window)
{
    return (int64_t)(window.end[0] - window.begin[0]) * (window.end[1] - window.begin[1]);
}

static inline otr_window otr_all_pixels(const otr_image *image)
{
    return (otr_window){{0, 0}, {image->axes[0].n, image->axes[1].n}};
}

/* Cuts a window of several pixels along the border of the largest blocks that it crosses. Returns
 * the axis along which the parts follow each other. */
int otr_split_window(otr_window window, otr_window parts[2]);

/* Whether the least block that holds the window has nothing but zeros. */
bool otr_is_in_empty_block(const otr_image *image, otr_window window);

otr_moments otr_window_moments(const otr_image *image, otr_window window, otr_point pivot);

/* For the table of its kind. */
bool otr_image_add_cell(otr_integral *integral);

#endif
