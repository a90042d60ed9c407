#include "solver/interior/barriers.h"

#include <math.h>

/* The fraction-to-the-boundary rule. */
static const double fraction = 0.9;
/* The first widening of the bounds, and the least first slack, relative to the reference mass. */
static const double widening = 0.1;
/* A cell that has come back to this part of its reference mass gets its barrier again. */
static const double returned = 0.01;

/* One barrier, at a mass. */
typedef struct barrier {
    double slack, multiplier;
    double sign;     /* of the slack's change with the mass */
    double residual; /* the distance less the slack */
    double target;   /* of slack times multiplier */
} barrier;

static double distance(const otr_barriers *barriers, otr_side side, int32_t i, double mass)
{
    const otr_mass_bounds *bounds = &barriers->terms->bounds;
    if (side == OTR_FROM_ZERO || !bounds->lower) {
        return side == OTR_FROM_ZERO ? mass : INFINITY;
    }
    double width = widening * barriers->reference[i] * barriers->mu / barriers->first_mu +
                   barriers->terms->resolution[i];
    return width + (side == OTR_FROM_LOWER ? mass - bounds->lower[i] : bounds->upper[i] - mass);
}

/* No slack is aimed below half the resolution. */
static barrier barrier_at(const otr_barriers *barriers, otr_side side, int32_t i, double mass)
{
    barrier b = {barriers->slack[side][i], barriers->multiplier[side][i],
                 side == OTR_FROM_UPPER ? -1 : 1, 0, 0};
    if (b.multiplier > 0 && !(side == OTR_FROM_ZERO && barriers->fixed_at_zero[i] > 0)) {
        b.residual = distance(barriers, side, i, mass) - b.slack;
        b.target = barriers->mu * barriers->reference[i] +
                   b.multiplier * barriers->terms->resolution[i] / 2;
    }
    return b;
}

static double slack_step(barrier b, double change)
{
    return b.residual + b.sign * change;
}

static double next_multiplier(barrier b, double change)
{
    return (b.target - b.multiplier * slack_step(b, change)) / b.slack;
}

static void centre(otr_barriers *barriers, otr_side side, int32_t i, double slack)
{
    barriers->slack[side][i] = slack;
    barriers->multiplier[side][i] = slack > 0 ? barriers->mu * barriers->reference[i] / slack : 0;
}

void otr_barriers_start(otr_barriers *barriers, const otr_iterate *iterate, double mu)
{
    barriers->mu = barriers->first_mu = mu;
    for (int32_t i = 0; i < iterate->n; i++) {
        double mass = iterate->u[i];
        centre(barriers, OTR_FROM_ZERO, i, mass == barriers->reference[i] ? mass : 0);
        for (otr_side side = OTR_FROM_LOWER; side < OTR_N_SIDES; side++) {
            double room = distance(barriers, side, i, mass);
            centre(barriers, side, i, otr_max(fabs(room), widening * barriers->reference[i]));
        }
    }
}

otr_jet otr_barriers_jet(const otr_barriers *barriers, int32_t i, double mass)
{
    otr_jet sum = {0};
    for (otr_side side = 0; side < OTR_N_SIDES; side++) {
        barrier b = barrier_at(barriers, side, i, mass);
        if (b.multiplier > 0) {
            sum.slope -= b.sign * next_multiplier(b, 0);
            sum.curvature += b.multiplier / b.slack;
        }
    }
    return sum;
}

double otr_barriers_next_multiplier(const otr_barriers *barriers, int32_t i, double mass,
                                    double change)
{
    return next_multiplier(barrier_at(barriers, OTR_FROM_ZERO, i, mass), change);
}

static double shorten(double length, double value, double step)
{
    return fraction * value < -length * step ? fraction * value / -step : length;
}

double otr_barriers_longest(const otr_barriers *barriers, const otr_iterate *from,
                            const double *change)
{
    double length = 1;
    for (int32_t i = 0; i < from->n; i++) {
        for (otr_side side = 0; side < OTR_N_SIDES; side++) {
            barrier b = barrier_at(barriers, side, i, from->u[i]);
            length = b.target > 0 ? shorten(length, b.slack, slack_step(b, change[i])) : length;
        }
    }
    return otr_space_min(from->space, length);
}

/* Each multiplier takes the whole step that it can, so that none holds the others back. */
double otr_barriers_advance(otr_barriers *barriers, const otr_iterate *from, const otr_iterate *to,
                            const double *change, double length)
{
    double sums[2] = {0};
    for (int32_t i = 0; i < from->n; i++) {
        for (otr_side side = 0; side < OTR_N_SIDES; side++) {
            barrier b = barrier_at(barriers, side, i, from->u[i]);
            if (b.target == 0) {
                bool is_back =
                    side == OTR_FROM_ZERO &&
                    to->u[i] > returned * barriers->reference[i] + barriers->terms->resolution[i];
                centre(barriers, side, i, is_back ? to->u[i] : 0);
                continue;
            }
            double slack =
                side == OTR_FROM_ZERO ? to->u[i] : b.slack + length * slack_step(b, change[i]);
            double multiplier = otr_max(next_multiplier(b, change[i]),
                                        otr_min(b.multiplier, b.target / slack) * (1 - fraction));
            barriers->slack[side][i] = slack;
            barriers->multiplier[side][i] = multiplier;
            sums[0] += multiplier * otr_max(slack - barriers->terms->resolution[i] / 2, 0);
            sums[1] += barriers->reference[i];
        }
    }
    otr_space_reduce(from->space, OTR_SUM, 2, sums);
    return sums[0] / sums[1];
}
