/* Classical semi-discrete transport.
 *
 * The iteration runs on a working copy. The caller's transport is given each accepted iterate, and
 * its masses decide convergence. */
#include "base/error.h"
#include "base/memory.h"
#include "match/newton.h"
#include "match/start.h"
#include "match/working_copy.h"

#include <float.h>

enum { MAX_STEPS = 2000 };

typedef struct matching {
    otreg_transport *transport;
    int32_t n;
    const double *targets;
    double *masses;
    double mean_mass;
    double tolerance, error; /* as masses */
    otr_working_copy copy;
    otr_match_newton newton;
} matching;

static otreg_status check_masses(int32_t n, const double *masses, double total, double tolerance)
{
    OTR_TRY(otr_check_values("masses", (size_t)n, masses, DBL_MAX));
    double sum = 0;
    double lost = 0;
    for (int32_t i = 0; i < n; i++) {
        if (masses[i] < 0) {
            return OTR_REFUSE("masses[%d] is %g, but must not be negative", i, masses[i]);
        }
        double next = sum + masses[i];
        lost += (otr_max(sum, masses[i]) - next) + otr_min(sum, masses[i]);
        sum = next;
    }
    sum += isfinite(sum) ? lost : 0;
    /* What a plain sum of n numbers may lose; or more, if that is small and does no harm. */
    double allowed = otr_max((n + 4096.0) * DBL_EPSILON, otr_min(tolerance / 2, 1e-9));
    if (!(fabs(sum - total) <= allowed * total)) {
        return OTR_REFUSE("the masses sum to %.15g, but the prior's mass is %.15g", sum, total);
    }
    return OTREG_OK;
}

static otreg_status measure_error(matching *match)
{
    OTR_TRY(otreg_transport_get_masses(match->transport, match->masses));
    match->error = otr_largest_error(match->n, match->masses, match->targets);
    return OTREG_OK;
}

/* A start that is found afresh counts as a step. */
static otreg_status take_first_step(matching *match)
{
    OTR_TRY(
        otr_working_copy_init(&match->copy, match->transport, match->targets, match->tolerance));
    bool weights_kept;
    OTR_TRY(otr_find_start(&match->copy.level, &weights_kept));
    OTR_TRY(otr_match_newton_init(&match->newton, &match->copy.level));
    return weights_kept ? otr_match_newton_step(&match->newton) : OTREG_OK;
}

/* The result is psi wherever that meets the tolerance, since psi is what callers read and store. */
static otreg_status take_step(matching *match, int32_t step)
{
    OTR_TRY(step == 0 ? take_first_step(match) : otr_match_newton_step(&match->newton));
    const otr_level *level = &match->copy.level;
    match->error = otr_largest_error(level->n, level->masses, level->targets);
    bool looks_done = match->error <= match->tolerance;
    if (looks_done && level->problem->lift == 0) {
        otr_working_copy_hand_back(&match->copy, 1);
        OTR_TRY(measure_error(match));
        if (match->error <= match->tolerance) {
            return OTREG_OK;
        }
    }
    otr_working_copy_hand_back(&match->copy, level->problem->lift);
    return looks_done ? measure_error(match) : OTREG_OK;
}

static otreg_status give_up(const matching *match, otreg_status status, int32_t step,
                            const char *reason)
{
    return OTR_FAIL(status,
                    "the match stopped after %d steps, at an error of %g of the mean mass: %s",
                    step, match->error / match->mean_mass, reason);
}

static otreg_status iterate(matching *match)
{
    OTR_TRY(measure_error(match));
    for (int32_t step = 0;; step++) {
        bool go_on =
            otr_transport_report_match(match->transport, step, match->error / match->mean_mass);
        if (match->error <= match->tolerance) {
            return OTREG_OK;
        }
        if (!go_on) {
            return give_up(match, OTREG_CANCELLED, step, "the monitor cancelled it");
        }
        if (match->newton.stalled) {
            return give_up(match, OTREG_STALLED, step,
                           match->newton.noisy_steps > 0
                               ? "rounding allows no less"
                               : "no step helps; some sites may be too close for their weights");
        }
        if (step == MAX_STEPS) {
            return give_up(match, OTREG_MAX_ITERATIONS, step, "that is the limit of one call");
        }
        otreg_status status = take_step(match, step);
        if (status == OTREG_ERROR_ARGUMENT) { /* a number of our own has left the range */
            return give_up(match, OTREG_STALLED, step, otreg_last_error());
        }
        OTR_TRY(status);
    }
}

otreg_status otreg_transport_match(otreg_transport *transport, const double *masses,
                                   double tolerance)
{
    OTR_REQUIRE(transport);
    if (!(tolerance > 0 && isfinite(tolerance))) {
        return OTR_REFUSE("tolerance is %g, but must be positive and finite", tolerance);
    }
    const otreg_prior *prior = otr_transport_prior(transport);
    int32_t n = otr_transport_size(transport);
    OTR_TRY(check_masses(n, masses, prior->mass, tolerance));
    OTR_TRY(otr_transport_lock(transport));
    matching match = {.transport = transport,
                      .n = n,
                      .targets = masses,
                      .masses = OTR_ALLOCATE(double, n),
                      .mean_mass = prior->mass / n,
                      .tolerance = tolerance * (prior->mass / n)};
    otreg_status status = match.masses ? iterate(&match) : OTR_NO_MEMORY("a match");
    otr_match_newton_release(&match.newton);
    otr_working_copy_release(&match.copy);
    free(match.masses);
    otr_transport_unlock(transport);
    return status;
}
