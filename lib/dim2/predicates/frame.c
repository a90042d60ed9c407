#include "dim2/predicates/frame.h"

/* Small enough for masses to 12 digits of the total; large enough, at 512 roundoffs, that few
 * corners need exact arithmetic. */
#define RELATIVE_TOLERANCE 0x1p-44
/* A domain that fills less of its box than this is a slanted sliver. */
#define SLIVER_SHARE 0x1p-8

otr_point otr_exact_to_local(const otr_frame *frame, const otr_exact *x, const otr_exact *y,
                             const otr_exact *denominator)
{
    if (!frame->turned) {
        return (otr_point){otr_exact_quotient(x, denominator), otr_exact_quotient(y, denominator)};
    }
    otr_exact cosine, sine, along, across;
    otr_exact_set(&cosine, frame->axis.x);
    otr_exact_set(&sine, frame->axis.y);
    otr_exact_two_products(&along, &cosine, x, 1, &sine, y);
    otr_exact_two_products(&across, &cosine, y, -1, &sine, x);
    return (otr_point){otr_exact_quotient(&along, denominator),
                       otr_exact_quotient(&across, denominator)};
}

otr_point otr_to_turned(const otr_frame *frame, otr_point global)
{
    otr_exact x, y, one;
    otr_exact_set_difference(&x, global.x, frame->origin.x);
    otr_exact_set_difference(&y, global.y, frame->origin.y);
    otr_exact_set(&one, 1);
    return otr_exact_to_local(frame, &x, &y, &one);
}

otr_point otr_direction_to_global(const otr_frame *frame, otr_point local)
{
    otr_point axis = frame->axis;
    return (otr_point){local.x * axis.x - local.y * axis.y, local.x * axis.y + local.y * axis.x};
}

otr_point otr_to_global(const otr_frame *frame, otr_point local)
{
    return otr_plus(frame->origin, otr_direction_to_global(frame, local));
}

/* The box holds the origin too, which rounding may have put beside the domain. */
static otr_point local_extent(const otr_frame *frame, int32_t n_corners, const otr_point *corners)
{
    otr_bounds bounds = {{0, 0}, {0, 0}};
    for (int32_t k = 0; k < n_corners; k++) {
        otr_bounds_include(&bounds, otr_to_local(frame, corners[k]));
    }
    return otr_minus(bounds.high, bounds.low);
}

otr_frame otr_frame_of(int32_t n_corners, const otr_point *corners, double area)
{
    otr_point left = corners[0], right = left, bottom = left, top = left;
    for (int32_t k = 1; k < n_corners; k++) {
        left = corners[k].x < left.x ? corners[k] : left;
        right = corners[k].x > right.x ? corners[k] : right;
        bottom = corners[k].y < bottom.y ? corners[k] : bottom;
        top = corners[k].y > top.y ? corners[k] : top;
    }
    otr_frame frame = {.origin = {(left.x + right.x) / 2, (bottom.y + top.y) / 2}, .axis = {1, 0}};
    double width = right.x - left.x, height = top.y - bottom.y;
    if (area < SLIVER_SHARE * width * height) {
        otr_point chord = width >= height ? otr_minus(right, left) : otr_minus(top, bottom);
        double length = otr_length(chord);
        frame.axis = (otr_point){chord.x / length, chord.y / length};
        frame.turned = true;
    }
    frame.extent = local_extent(&frame, n_corners, corners);
    frame.tolerance = otr_scaled(frame.extent, RELATIVE_TOLERANCE);
    return frame;
}
