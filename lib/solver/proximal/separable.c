#include "solver/proximal/separable.h"

#include <math.h>

otr_term otr_separable_term(const otr_separable *separable, int32_t i)
{
    otr_term term = {0};
    if (separable->diagonal && separable->diagonal[i] > 0) {
        term.curvature = separable->diagonal[i];
    }
    if (separable->bounds) {
        otr_zone zone = otr_mass_bounds_zone(separable->bounds, i);
        term.stiffness = separable->bounds->stiffness;
        term.zone = (otr_zone){zone.low - separable->u[i], zone.high - separable->u[i]};
    }
    return term;
}

double otr_term_at(otr_term term, double s)
{
    return term.curvature * s + term.stiffness * otr_zone_excess(term.zone, s);
}

static double bregman_between(otr_term term, double from, double to)
{
    return term.curvature * (to - from) * (to - from) / 2 +
           term.stiffness * otr_zone_bregman(term.zone, from, to);
}

double otr_term_bregman(otr_term term, double s)
{
    return bregman_between(term, 0, s);
}

otr_line otr_term_line(otr_term term, otr_side side)
{
    if (side == OTR_WITHIN) {
        return (otr_line){term.curvature, 0};
    }
    double end = side == OTR_ABOVE ? term.zone.high : term.zone.low;
    return (otr_line){term.curvature + term.stiffness, -term.stiffness * end};
}

static otr_side side_of(double x, double low, double high)
{
    return x > high ? OTR_ABOVE : x < low ? OTR_BELOW : OTR_WITHIN;
}

static otr_side side_of_nu(otr_term term, double nu)
{
    return side_of(nu, term.curvature * term.zone.low, term.curvature * term.zone.high);
}

/* A zone that is a point has the same line on both sides. */
static bool has_kinks(otr_term term)
{
    return term.zone.low < term.zone.high;
}

otr_side otr_term_side(otr_term term, double nu, double s)
{
    if (!has_kinks(term)) {
        return OTR_ABOVE;
    }
    otr_side side = side_of_nu(term, nu);
    return side != OTR_WITHIN ? side : side_of(s, term.zone.low, term.zone.high);
}

double otr_term_clip(otr_term term, otr_side side, double nu)
{
    if (side == OTR_WITHIN || !has_kinks(term)) {
        return nu;
    }
    return side == OTR_ABOVE ? fmax(nu, term.curvature * term.zone.high)
                             : fmin(nu, term.curvature * term.zone.low);
}

double otr_term_demand(otr_term term, double nu, double s)
{
    otr_line line = otr_term_line(term, side_of_nu(term, nu));
    return line.slope > 0 ? (nu - line.offset) / line.slope : otr_zone_clamp(term.zone, s);
}

double otr_term_gap(otr_term term, double nu, double s)
{
    return bregman_between(term, otr_term_demand(term, nu, s), s);
}
