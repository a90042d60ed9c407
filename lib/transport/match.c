/* Classical semi-discrete transport.
 *
 * The iteration runs on a transport of its own, which holds only the sites that are to get mass.
 * The caller's is shown each accepted iterate, and has the last word on convergence. */
#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "geometry/hilbert.h"
#include "transport/match_newton.h"
#include "transport/match_start.h"

#include <float.h>

enum { MAX_STEPS = 2000 };

typedef struct matching {
    otreg_transport *transport;
    int32_t n;
    const double *targets;
    double mean_mass;
    double *sites;
    double *values;    /* weights or masses, on their way to or from the transport */
    int32_t *order;    /* the caller's index of each site of the level, then of those left out */
    otr_point centre;  /* of the domain */
    double site_scale; /* from the caller's sites to the level's */
    otr_match_problem problem;
    otr_level level;
    otr_newton newton;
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

/* Targets up to this are met well enough by an empty cell, with their sum left to the others. */
static double negligible_target(const matching *match)
{
    double allowed = otr_min(match->problem.tolerance, 1e-3 * match->mean_mass) / 4;
    for (double limit = allowed;;) {
        double sum = 0;
        int32_t n_kept = 0;
        for (int32_t i = 0; i < match->n; i++) {
            sum += match->targets[i] <= limit ? match->targets[i] : 0;
            n_kept += match->targets[i] > limit;
        }
        if (sum <= allowed * n_kept) {
            return limit;
        }
        limit /= 16;
    }
}

/* Sorts the sites along the curve, and moves those with negligible targets to the end. */
static otreg_status order_sites(matching *match, int32_t *n_kept)
{
    OTR_TRY(otr_hilbert_order(match->n, match->sites, match->order));
    double negligible = negligible_target(match);
    *n_kept = 0;
    for (int32_t k = 0; k < match->n; k++) {
        int32_t i = match->order[k];
        if (match->targets[i] > negligible) {
            match->order[k] = match->order[*n_kept];
            match->order[(*n_kept)++] = i;
        }
    }
    return OTREG_OK;
}

/* Between two sites psi changes by their distance times that from site to cell, and xi by their
 * distance times that from the origin to the cell. The smaller weights resolve the cells better.
 *
 * Scaling sites and xi alike leaves the cells as they are. A power of two thus brings far sites
 * close, where the centroids of their cells can be told from them without loss. */
static void choose_form(matching *match, int32_t n_kept)
{
    double farthest = 0;
    for (int32_t k = 0; k < n_kept; k++) {
        otr_point site = otr_point_at(match->sites, match->order[k]);
        farthest = otr_max(farthest, otr_length(otr_minus(site, match->centre)));
    }
    double ratio = farthest / (otr_length(match->centre) + match->problem.diameter);
    match->problem.lift = ratio <= 4;
    match->site_scale = ratio <= 4 ? 1 : ldexp(1, -ilogb(ratio));
}

static otr_point scaled_site(const matching *match, int32_t i)
{
    return otr_scaled(otr_point_at(match->sites, i), match->site_scale);
}

/* Fills the level, whose masses are for now those of the caller's transport. */
static otreg_status build_level(matching *match)
{
    match->sites = OTR_ALLOCATE(double, 2 * match->n);
    match->order = OTR_ALLOCATE(int32_t, match->n);
    if (!match->sites || !match->order) {
        return OTR_NO_MEMORY("a match");
    }
    otr_transport_get_sites(match->transport, match->sites);
    int32_t n_kept;
    OTR_TRY(order_sites(match, &n_kept));
    otr_level *level = &match->level;
    OTR_TRY(otr_level_init(level, &match->problem, n_kept));
    choose_form(match, n_kept);
    double spread = 0;
    for (int32_t k = 0; k < n_kept; k++) {
        int32_t i = match->order[k];
        otr_point site = scaled_site(match, i);
        spread = otr_max(spread, otr_length(otr_minus(site, scaled_site(match, match->order[0]))));
        otr_put_point(level->sites, k, site);
        level->targets[k] = match->targets[i];
        level->masses[k] = match->values[i];
    }
    match->problem.reach = 4 * spread * match->problem.diameter;
    return OTREG_OK;
}

static otreg_status take_weights(matching *match)
{
    bool is_psi = match->problem.lift != 0;
    OTR_TRY(is_psi ? otreg_transport_get_weights(match->transport, match->values)
                   : otreg_transport_get_xi(match->transport, match->values));
    for (int32_t k = 0; k < match->level.n; k++) {
        double difference = match->values[match->order[k]] - match->values[match->order[0]];
        match->level.weights[k] = is_psi ? difference : -2 * match->site_scale * difference;
    }
    return OTREG_OK;
}

/* A weight at which a site loses to the level's first throughout the domain, rounding and all. */
static double hiding_weight(const matching *match, int32_t i)
{
    otr_point site = scaled_site(match, i);
    otr_point rival = otr_point_at(match->level.sites, 0);
    double weight = match->level.weights[0];
    double handicap = otr_handicap(match->problem.lift, site, rival, match->centre);
    double reach = match->problem.diameter + 1e-14 * (otr_length(site) + otr_length(rival));
    return weight + handicap - 2 * otr_length(otr_minus(site, rival)) * reach -
           1e-14 * (fabs(weight) + fabs(handicap));
}

static void give_weights(matching *match)
{
    bool is_psi = match->problem.lift != 0;
    for (int32_t k = 0; k < match->n; k++) {
        int32_t i = match->order[k];
        double weight = k < match->level.n ? match->level.weights[k] : hiding_weight(match, i);
        match->values[i] = is_psi ? weight : -weight / (2 * match->site_scale);
    }
    (is_psi ? otr_transport_move : otr_transport_move_xi)(match->transport, match->values);
}

static double largest_error(int32_t n, const double *masses, const double *targets)
{
    double largest = 0;
    for (int32_t i = 0; i < n; i++) {
        largest = otr_max(largest, fabs(masses[i] - targets[i]));
    }
    return largest;
}

static otreg_status measure_error(matching *match, double *error)
{
    OTR_TRY(otreg_transport_get_masses(match->transport, match->values));
    *error = largest_error(match->n, match->values, match->targets);
    return OTREG_OK;
}

static otreg_status take_first_step(matching *match)
{
    OTR_TRY(build_level(match));
    bool keep_weights = otr_is_near_match(&match->level);
    if (keep_weights) {
        OTR_TRY(take_weights(match));
    }
    OTR_TRY(otr_find_start(&match->level, keep_weights));
    OTR_TRY(otr_newton_init(&match->newton, &match->level));
    return keep_weights ? otr_newton_step(&match->newton) : OTREG_OK;
}

static otreg_status take_step(matching *match, int32_t step, double *error)
{
    OTR_TRY(step == 0 ? take_first_step(match) : otr_newton_step(&match->newton));
    give_weights(match);
    const otr_level *level = &match->level;
    *error = largest_error(level->n, level->masses, level->targets);
    return *error <= match->problem.tolerance ? measure_error(match, error) : OTREG_OK;
}

static otreg_status iterate(matching *match)
{
    double error;
    OTR_TRY(measure_error(match, &error));
    for (int32_t step = 0;; step++) {
        double relative = error / match->mean_mass;
        bool go_on = otr_transport_report_match(match->transport, step, relative);
        if (error <= match->problem.tolerance) {
            return OTREG_OK;
        }
        if (!go_on) {
            return OTR_FAIL(OTREG_CANCELLED, "the monitor cancelled the match after %d steps",
                            step);
        }
        if (match->newton.stalled || step == MAX_STEPS) {
            return OTR_FAIL(
                step == MAX_STEPS ? OTREG_MAX_ITERATIONS : OTREG_STALLED,
                "the match stopped after %d steps, at an error of %g of the mean mass%s", step,
                relative, match->newton.noisy_steps > 0 ? "; rounding allows no less" : "");
        }
        otreg_status status = take_step(match, step, &error);
        if (status == OTREG_ERROR_ARGUMENT) { /* a number of our own has left the range */
            return OTR_FAIL(OTREG_STALLED, "the match cannot go on: %s", otreg_last_error());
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
                      .mean_mass = prior->mass / n,
                      .values = OTR_ALLOCATE(double, n),
                      .centre = prior->domain.frame.origin,
                      .problem = {.prior = prior,
                                  .threads = otr_transport_threads(transport),
                                  .diameter = otr_length(prior->domain.frame.extent),
                                  .tolerance = tolerance * (prior->mass / n)}};
    otreg_status status = match.values ? iterate(&match) : OTR_NO_MEMORY("a match");
    otr_newton_release(&match.newton);
    otr_level_release(&match.level);
    free(match.sites);
    free(match.values);
    free(match.order);
    otr_transport_unlock(transport);
    return status;
}
