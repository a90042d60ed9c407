#include "solver/separable.h"

#include <math.h>

otr_fee otr_separable_fee(const otr_separable *separable, int32_t i)
{
    otr_fee fee = {0};
    if (separable->diagonal && separable->diagonal[i] > 0) {
        fee.curvature = separable->diagonal[i];
    }
    if (separable->bounds) {
        otr_zone zone = otr_mass_bounds_zone(separable->bounds, i);
        fee.stiffness = separable->bounds->stiffness;
        fee.zone = (otr_zone){zone.low - separable->u[i], zone.high - separable->u[i]};
    }
    return fee;
}

double otr_fee_at(otr_fee fee, double s)
{
    return fee.curvature * s + fee.stiffness * otr_zone_excess(fee.zone, s);
}

static double bend_between(otr_fee fee, double from, double to)
{
    return fee.curvature * (to - from) * (to - from) / 2 +
           fee.stiffness * otr_zone_bend(fee.zone, from, to);
}

double otr_fee_bend(otr_fee fee, double s)
{
    return bend_between(fee, 0, s);
}

otr_line otr_fee_line(otr_fee fee, otr_side side)
{
    if (side == OTR_WITHIN) {
        return (otr_line){fee.curvature, 0};
    }
    double end = side == OTR_ABOVE ? fee.zone.high : fee.zone.low;
    return (otr_line){fee.curvature + fee.stiffness, -fee.stiffness * end};
}

static otr_side side_of(double x, double low, double high)
{
    return x > high ? OTR_ABOVE : x < low ? OTR_BELOW : OTR_WITHIN;
}

static otr_side side_of_fee(otr_fee fee, double nu)
{
    return side_of(nu, fee.curvature * fee.zone.low, fee.curvature * fee.zone.high);
}

/* A zone that is a point has the same line on both sides. */
static bool has_kinks(otr_fee fee)
{
    return fee.zone.low < fee.zone.high;
}

otr_side otr_fee_side(otr_fee fee, double nu, double s)
{
    if (!has_kinks(fee)) {
        return OTR_ABOVE;
    }
    otr_side side = side_of_fee(fee, nu);
    return side != OTR_WITHIN ? side : side_of(s, fee.zone.low, fee.zone.high);
}

double otr_fee_clip(otr_fee fee, otr_side side, double nu)
{
    if (side == OTR_WITHIN || !has_kinks(fee)) {
        return nu;
    }
    return side == OTR_ABOVE ? fmax(nu, fee.curvature * fee.zone.high)
                             : fmin(nu, fee.curvature * fee.zone.low);
}

double otr_fee_demand(otr_fee fee, double nu, double s)
{
    otr_line line = otr_fee_line(fee, side_of_fee(fee, nu));
    return line.slope > 0 ? (nu - line.offset) / line.slope : otr_zone_clamp(fee.zone, s);
}

double otr_fee_gap(otr_fee fee, double nu, double s)
{
    return bend_between(fee, otr_fee_demand(fee, nu, s), s);
}
