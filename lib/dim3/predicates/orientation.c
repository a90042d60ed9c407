#include "dim3/predicates/orientation.h"

#include "dim3/predicates/half_space.h"
#include "dim3/predicates/row.h"

/* Six times the volume. Unless it is in range, the error bound is NaN. */
static otr_estimate estimate_volume(otr3_point a, otr3_point b, otr3_point c, otr3_point d)
{
    otr3_point u = otr3_minus(b, a), v = otr3_minus(c, a), w = otr3_minus(d, a);
    double size = otr3_dot(otr3_abs(u), otr3_cross_size(otr3_abs(v), otr3_abs(w)));
    /* Underflow takes up to 2^-1074 from a product, and a coordinate below 2^201 multiplies that.
     */
    return (otr_estimate){otr3_triple(u, v, w), size > 0x1p-800 ? 9 * OTR_ROUNDOFF * size : NAN};
}

static bool share_a_coordinate(otr3_point a, otr3_point b, otr3_point c, otr3_point d)
{
    return (a.x == b.x && a.x == c.x && a.x == d.x) || (a.y == b.y && a.y == c.y && a.y == d.y) ||
           (a.z == b.z && a.z == c.z && a.z == d.z);
}

/* The three edges from a are the normals of its bisectors with the others. */
static otr3_number accurate_volume(otr3_point a, otr3_point b, otr3_point c, otr3_point d)
{
    if (share_a_coordinate(a, b, c, d)) {
        return (otr3_number){0, 0};
    }
    otr3_site four[4] = {{a, 0}, {b, 0}, {c, 0}, {d, 0}};
    const otr_sites sites = {.n = 4, .dimension = 3, .site3 = four};
    const otr3_half_space edge[3] = {otr3_bisector(1), otr3_bisector(2), otr3_bisector(3)};
    return otr3_determinant(&(otr3_system){&sites, 0, {&edge[0], &edge[1], &edge[2]}}, 3);
}

int otr3_orientation(otr3_point a, otr3_point b, otr3_point c, otr3_point d)
{
    otr_estimate estimate = estimate_volume(a, b, c, d);
    double value = fabs(estimate.value) > estimate.error ? estimate.value
                                                         : accurate_volume(a, b, c, d).fraction;
    return (value > 0) - (value < 0);
}

double otr3_signed_volume(otr3_point a, otr3_point b, otr3_point c, otr3_point d)
{
    otr_estimate estimate = estimate_volume(a, b, c, d);
    if (fabs(estimate.value) > 0x1p40 * estimate.error) {
        return estimate.value / 6;
    }
    otr3_number volume = accurate_volume(a, b, c, d);
    return ldexp(volume.fraction / 6, volume.exponent);
}
