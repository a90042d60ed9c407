/* The moments of a region of an image, from its outline by Green's theorem. */
#ifndef OTR_DIM2_PRIORS_IMAGE_OUTLINE_H
#define OTR_DIM2_PRIORS_IMAGE_OUTLINE_H

#include "dim2/priors/image.h"

/* Adds a region within a window, with its edges. This is a filter: it adds nothing, and is false,
 * if the window is large or rounding might matter. */
bool otr_add_by_outline(otr_integral *integral, const otr_region *region, otr_bounds bounds,
                        otr_window window);

#endif
