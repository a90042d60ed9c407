/* Cuts a polygon into triangles, and checks that it is simple, in one sweep of n log n steps. */
#ifndef OTR_DIM2_SHAPES_OUTLINE_TRIANGLES_H
#define OTR_DIM2_SHAPES_OUTLINE_TRIANGLES_H

#include "dim2/shapes/outline.h"
#include "dim2/shapes/triangle.h"

/* Sets the corners of n - 2 triangles, or refuses a polygon that crosses or touches itself. The
 * triangles depend neither on its orientation nor on its first corner, and are the caller's to
 * free whatever the status. */
otreg_status otr_outline_triangulate(const otr_outline *outline, otr_triangles *triangles);

#endif
