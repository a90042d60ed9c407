#include "transport/match_newton.h"

#include "base/error.h"
#include "base/memory.h"
#include "transport/match_revive.h"

#include <float.h>
#include <string.h>

enum {
    MAX_TRIALS = 40,
    MAX_IDLE_STEPS = 100,
    MAX_NOISY_STEPS = 3,
    RESCUE_ROUNDS = 3,
    MAX_BRIDGES = 8
};

otreg_status otr_newton_init(otr_newton *newton, otr_level *level)
{
    *newton = (otr_newton){.level = level,
                           .direction = OTR_ALLOCATE(double, level->n),
                           .start_weights = OTR_ALLOCATE(double, level->n),
                           .start_masses = OTR_ALLOCATE(double, level->n),
                           .length = 1,
                           .least_error = INFINITY};
    if (!newton->direction || !newton->start_weights || !newton->start_masses) {
        return OTR_NO_MEMORY("a match");
    }
    return otr_islands_init(&newton->islands, level);
}

void otr_newton_release(otr_newton *newton)
{
    otr_islands_release(&newton->islands);
    free(newton->direction);
    free(newton->start_weights);
    free(newton->start_masses);
}

static otreg_status survey(otr_newton *newton)
{
    otr_csr *theta = &newton->theta;
    theta->n = newton->level->n;
    OTR_TRY(otreg_transport_get_theta(newton->level->transport, &theta->row_start, &theta->columns,
                                      &theta->values));
    otr_islands_find(&newton->islands, newton->level, *theta);
    return OTREG_OK;
}

/* Weights matter only up to a constant, and are finest near 0: that is given to the cell that is
 * most sensitive to them. */
static void begin_search(otr_newton *newton)
{
    const otr_level *level = newton->level;
    double offset = level->weights[newton->islands.island[0].stiffest];
    for (int32_t i = 0; i < level->n; i++) {
        newton->start_weights[i] = level->weights[i] - offset;
        newton->start_masses[i] = level->masses[i];
    }
}

static otreg_status try_length(otr_newton *newton, double length)
{
    otr_level *level = newton->level;
    for (int32_t i = 0; i < level->n; i++) {
        level->weights[i] = newton->start_weights[i] + length * newton->direction[i];
    }
    return otr_level_evaluate(level);
}

/* The slope of K where the cells have these masses, along the way from the start to the weights. */
static double slope(const otr_newton *newton, const double *masses)
{
    const otr_level *level = newton->level;
    double sum = 0;
    for (int32_t i = 0; i < level->n; i++) {
        double error = level->targets[i] - masses[i];
        sum += error * (level->weights[i] - newton->start_weights[i]);
    }
    return sum;
}

static bool needs_bridge(const otr_newton *newton)
{
    const otr_islands *islands = &newton->islands;
    for (int32_t k = 0; islands->count > 1 && k < islands->count; k++) {
        const otr_island *island = &islands->island[k];
        if (fabs(island->deficit) >
            newton->level->problem->tolerance * otr_max(island->size, 1) / 2) {
            return true;
        }
    }
    return false;
}

/* Along a bridge K rises evenly until mass begins to flow. Bisects for a length past that point at
 * which the slopes seen so far prove, by concavity, that K has risen. */
static otreg_status cross_gaps(otr_newton *newton, bool *crossed)
{
    *crossed = false;
    OTR_TRY(otr_islands_bridge(&newton->islands, newton->level, newton->direction));
    begin_search(newton);
    double low = 0, high = 1, length = 1;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
        OTR_TRY(try_length(newton, length));
        double first = slope(newton, newton->start_masses);
        if (!(first > 0)) {
            break;
        }
        double left = slope(newton, newton->level->masses) / first;
        if (left > 0.9 && length < 1) {
            low = length;
        } else if (0.5 * low + left * (length - low) > 0) {
            *crossed = true;
            return OTREG_OK;
        } else {
            high = length;
        }
        length = (low + high) / 2;
    }
    return try_length(newton, low);
}

/* How much the mass of a cell may change when its weights and its corners are rounded. */
static double noise(const otr_newton *newton, int32_t i)
{
    const otr_level *level = newton->level;
    otr_csr theta = newton->theta;
    double sum = level->masses[i];
    for (int32_t k = theta.row_start[i]; k < theta.row_start[i + 1]; k++) {
        int32_t j = theta.columns[k];
        if (j != i) {
            double distance = otr_length(otr_level_offset(level, i, j));
            sum += theta.values[k] * (fabs(level->weights[i]) + fabs(level->weights[j]) +
                                      16 * distance * level->problem->diameter);
        }
    }
    return DBL_EPSILON * sum;
}

/* Sets the direction to the errors that Newton's method can mend, and notes if only noise is left.
 */
static void gather_errors(otr_newton *newton)
{
    const otr_level *level = newton->level;
    bool noisy = !newton->bridged;
    for (int32_t i = 0; i < level->n; i++) {
        double error =
            level->targets[i] - level->masses[i] - otr_islands_burden(&newton->islands, level, i);
        newton->direction[i] = error;
        noisy = noisy &&
                (fabs(error) <= level->problem->tolerance / 4 || fabs(error) <= noise(newton, i));
    }
    newton->noisy_steps = noisy ? newton->noisy_steps + 1 : 0;
}

/* Solves -Theta / 2 direction = errors, with one cell of each island pinned. */
static otreg_status find_direction(otr_newton *newton, bool *found)
{
    gather_errors(newton);
    double *shift = newton->start_weights; /* free until the search begins */
    memset(shift, 0, (size_t)newton->level->n * sizeof *shift);
    for (int32_t k = 0; k < newton->islands.count; k++) {
        shift[newton->islands.island[k].stiffest] = INFINITY;
    }
    otr_sparse *system;
    OTR_TRY(otr_sparse_create(newton->theta, -0.5, shift, &system));
    otreg_status status = OTREG_OK;
    *found = false;
    if (system) {
        status = otr_sparse_solve(system, newton->direction, 1e-4, newton->direction, found);
    }
    otr_sparse_destroy(system);
    return status;
}

/* By the trapezoidal rule, since near the end K itself changes by less than its rounding. */
static double gain(const otr_newton *newton)
{
    return (slope(newton, newton->start_masses) + slope(newton, newton->level->masses)) / 2;
}

/* A step must raise K and starve no cell. Reviving a few is cheaper than slowing all the others,
 * unless that undoes the step. */
static otreg_status judge_trial(otr_newton *newton, bool *accepted)
{
    otr_level *level = newton->level;
    double needed = slope(newton, newton->start_masses) / 8;
    int32_t n_starved = otr_count_starved(level, newton->start_masses);
    if (n_starved > 0 && n_starved <= level->n / 16 + 1 && gain(newton) > needed) {
        OTR_TRY(otr_revive(level, RESCUE_ROUNDS));
        n_starved = otr_count_starved(level, newton->start_masses);
    }
    *accepted = n_starved == 0 && needed > 0 && gain(newton) > needed;
    return OTREG_OK;
}

static otreg_status search_line(otr_newton *newton, bool *accepted)
{
    double largest = 0;
    for (int32_t i = 0; i < newton->level->n; i++) {
        largest = otr_max(largest, fabs(newton->direction[i]));
    }
    begin_search(newton);
    newton->length = otr_min(1, 4 * newton->length);
    if (newton->length * largest > newton->level->problem->reach) {
        newton->length = newton->level->problem->reach / largest;
    }
    for (int trial = 0; trial < (newton->noisy_steps > 0 ? 1 : MAX_TRIALS); trial++) {
        OTR_TRY(try_length(newton, newton->length));
        OTR_TRY(judge_trial(newton, accepted));
        if (*accepted) {
            return OTREG_OK;
        }
        bool far_too_long = gain(newton) < -2 * slope(newton, newton->start_masses);
        newton->length /= far_too_long ? 4 : 2;
    }
    newton->length = 1;
    return try_length(newton, 0);
}

static void note_progress(otr_newton *newton, bool moved)
{
    const otr_level *level = newton->level;
    double error = 0;
    for (int32_t i = 0; i < level->n; i++) {
        error += fabs(level->targets[i] - level->masses[i]);
    }
    if (error < 0.99 * newton->least_error) {
        newton->least_error = error;
        newton->idle_steps = 0;
    }
    newton->stalled =
        !moved || newton->idle_steps++ >= MAX_IDLE_STEPS || newton->noisy_steps >= MAX_NOISY_STEPS;
}

otreg_status otr_newton_step(otr_newton *newton)
{
    newton->bridged = false;
    OTR_TRY(survey(newton));
    for (int k = 0; k < MAX_BRIDGES && needs_bridge(newton); k++) {
        bool crossed;
        OTR_TRY(cross_gaps(newton, &crossed));
        OTR_TRY(survey(newton));
        if (!crossed) {
            break;
        }
        newton->bridged = true;
    }
    bool found;
    bool accepted = false;
    OTR_TRY(find_direction(newton, &found));
    if (found) {
        OTR_TRY(search_line(newton, &accepted));
    }
    note_progress(newton, accepted || newton->bridged);
    return OTREG_OK;
}
