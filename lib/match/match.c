/* Classical semi-discrete transport.
 *
 * The iteration runs on a working copy. The caller's transport is given each accepted iterate, and
 * its masses decide convergence. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "match/newton.h"
#include "match/start/start.h"
#include "match/targets.h"
#include "match/working_copy.h"

enum { MAX_STEPS = 2000 };
/* A fraction of the domain's diameter. An ulp of their weights moves the facet of closer sites by
 * over 1e-10.
 */
#define CLOSE_SITES 1e-6

typedef struct matching {
    otreg_transport *transport;
    const otr_site_space *space;
    double *targets, *masses;
    double mean_mass;
    double tolerance, error; /* as masses */
    otr_working_copy copy;
    otr_match_newton newton;
} matching;

static otreg_status measure_error(matching *match)
{
    OTR_TRY(otreg_transport_get_masses(match->transport, match->masses));
    match->error = otr_largest_error(match->space, match->masses, match->targets);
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
    match->error = otr_largest_error(&level->space, level->masses, level->targets);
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

/* Names the site with the largest error and its nearest neighbour, if they are close. */
static otreg_status report_stall(const matching *match, int32_t step)
{
    const otr_level *level = &match->copy.level;
    int32_t worst = 0, nearest = 0;
    for (int32_t i = 0; i < level->n; i++) {
        double error = fabs(level->masses[i] - level->targets[i]);
        worst = error > fabs(level->masses[worst] - level->targets[worst]) ? i : worst;
    }
    double least = INFINITY;
    for (int32_t i = 0; i < level->n; i++) {
        double distance =
            i == worst ? INFINITY : otr_coords_length(otr_level_offset(level, worst, i));
        nearest = distance < least ? i : nearest;
        least = otr_min(least, distance);
    }
    if (level->space.communicator || !(least < CLOSE_SITES * level->problem->diameter)) {
        return give_up(match, OTREG_STALLED, step,
                       match->newton.at_rounding ? "rounding allows no less" : "no step helps");
    }
    int32_t a = match->copy.order[worst], b = match->copy.order[nearest];
    otr_set_message(
        "sites %d and %d are only %g apart, and the rounding of their weights keeps them "
        "from sharing mass finely enough; merge them with otreg_group_sites()",
        a < b ? a : b, a < b ? b : a, least);
    return give_up(match, OTREG_STALLED, step, otreg_last_error());
}

static otreg_status run(matching *match, const double *masses)
{
    double total = otr_transport_prior(match->transport)->mass;
    OTR_TRY(otr_read_targets(match->space, masses, total, &match->tolerance, match->targets));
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
            return report_stall(match, step);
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
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    const otr_site_space *space = otr_transport_space(transport);
    OTR_TRY(otr_space_check_same(space, "tolerance", tolerance));
    if (!(tolerance > 0 && isfinite(tolerance))) {
        return OTR_REFUSE("tolerance is %g, but must be positive and finite", tolerance);
    }
    const otreg_prior *prior = otr_transport_prior(transport);
    int32_t n = otr_transport_size(transport);
    OTR_TRY(otr_transport_lock(transport));
    matching match = {.transport = transport,
                      .space = space,
                      .targets = OTR_ALLOCATE(double, n),
                      .masses = OTR_ALLOCATE(double, n),
                      .mean_mass = prior->mass / (double)space->n_global,
                      .tolerance = tolerance * (prior->mass / (double)space->n_global)};
    otreg_status status =
        otr_space_agree(space, match.targets && match.masses ? OTREG_OK : OTR_NO_MEMORY("a match"));
    if (status == OTREG_OK) {
        status = run(&match, masses);
    }
    otr_match_newton_release(&match.newton);
    otr_working_copy_release(&match.copy);
    free(match.targets);
    free(match.masses);
    otr_transport_unlock(transport);
    return status;
}
