#include "dim2/predicates/orientation.h"

#include "dim2/predicates/row.h"
#include "exact/multilimb.h"

static int sign_of(double value)
{
    return (value > 0) - (value < 0);
}

static void exact_cross(otr_exact *cross, otr_point a, otr_point b, otr_point c, otr_point d)
{
    otr_exact ux, uy, vx, vy;
    otr_exact_set_difference(&ux, b.x, a.x);
    otr_exact_set_difference(&uy, b.y, a.y);
    otr_exact_set_difference(&vx, d.x, c.x);
    otr_exact_set_difference(&vy, d.y, c.y);
    otr_exact_two_products(cross, &ux, &vy, -1, &uy, &vx);
}

int otr_cross_sign(otr_point a, otr_point b, otr_point c, otr_point d)
{
    otr_point u = otr_minus(b, a), v = otr_minus(d, c);
    double left = u.x * v.y, right = u.y * v.x;
    if (fabs(left - right) > 4 * OTR_ROUNDOFF * (fabs(left) + fabs(right)) + OTR_TINY * OTR_TINY) {
        return sign_of(left - right);
    }
    /* Rounding keeps the sign of a difference, and that settles lines along an axis. */
    int left_sign = sign_of(u.x) * sign_of(v.y), right_sign = sign_of(u.y) * sign_of(v.x);
    if (left_sign != right_sign || left_sign == 0) {
        return sign_of(left_sign - right_sign);
    }
    otr_exact cross;
    exact_cross(&cross, a, b, c, d);
    return cross.sign;
}

double otr_signed_area(otr_point a, otr_point b, otr_point c)
{
    otr_estimate estimate = otr_estimate_cross(otr_minus(b, a), otr_minus(c, a));
    if (fabs(estimate.value) > 0x1p46 * estimate.error) {
        return estimate.value / 2;
    }
    otr_exact cross;
    exact_cross(&cross, a, b, a, c);
    return otr_exact_round(&cross) / 2;
}
