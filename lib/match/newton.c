#include "match/newton.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <float.h>

enum { MAX_BRIDGES = 8, MAX_IDLE_STEPS = 100, MAX_NOISY_STEPS = 3 };
#define LINEAR_TOLERANCE 1e-4

otreg_status otr_match_newton_init(otr_match_newton *newton, otr_level *level)
{
    *newton = (otr_match_newton){.level = level,
                                 .search = {.level = level,
                                            .direction = OTR_ALLOCATE(double, level->n),
                                            .start_weights = OTR_ALLOCATE(double, level->n),
                                            .start_masses = OTR_ALLOCATE(double, level->n)},
                                 .aims = OTR_ALLOCATE(double, level->n),
                                 .least_error = INFINITY};
    const otr_match_search *search = &newton->search;
    if (!search->direction || !search->start_weights || !search->start_masses || !newton->aims) {
        return OTR_NO_MEMORY("a match");
    }
    return otr_islands_init(&newton->islands, level);
}

void otr_match_newton_release(otr_match_newton *newton)
{
    otr_islands_release(&newton->islands);
    free(newton->search.direction);
    free(newton->search.start_weights);
    free(newton->search.start_masses);
    free(newton->aims);
}

static otreg_status survey(otr_match_newton *newton)
{
    otr_csr *theta = &newton->theta;
    theta->n = newton->level->n;
    OTR_TRY(otreg_transport_get_theta(newton->level->transport, &theta->row_start, &theta->columns,
                                      &theta->values));
    otr_islands_find(&newton->islands, newton->level, *theta);
    newton->search.datum = newton->islands.island[0].stiffest;
    return OTREG_OK;
}

static bool needs_bridge(const otr_match_newton *newton)
{
    const otr_islands *islands = &newton->islands;
    for (int32_t k = 0; islands->count > 1 && k < islands->count; k++) {
        double bearable =
            0.75 * newton->level->problem->tolerance * otr_max(islands->island[k].size, 1);
        if (fabs(islands->island[k].deficit) > bearable) {
            return true;
        }
    }
    return false;
}

static otreg_status join_islands(otr_match_newton *newton)
{
    OTR_TRY(survey(newton));
    newton->search.aims = newton->level->targets;
    newton->bridged = false;
    bool crossed = true;
    for (int k = 0; k < MAX_BRIDGES && crossed && needs_bridge(newton); k++) {
        OTR_TRY(otr_islands_bridge(&newton->islands, newton->level, newton->search.direction));
        OTR_TRY(otr_search_bridge(&newton->search, &crossed));
        OTR_TRY(survey(newton));
        newton->bridged |= crossed;
    }
    return OTREG_OK;
}

/* How much the mass of a cell may change when its weights and its corners are rounded. */
static double noise(const otr_match_newton *newton, int32_t i)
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

/* Aims at masses that each island can reach by itself, and notes if only noise is left to mend. */
static void set_aims(otr_match_newton *newton)
{
    const otr_level *level = newton->level;
    bool noisy = !newton->bridged;
    for (int32_t i = 0; i < level->n; i++) {
        newton->aims[i] = level->targets[i] - otr_islands_burden(&newton->islands, level, i);
        double error = fabs(newton->aims[i] - level->masses[i]);
        noisy = noisy && (error <= level->problem->tolerance / 4 || error <= noise(newton, i));
    }
    newton->noisy_steps = noisy ? newton->noisy_steps + 1 : 0;
    newton->search.aims = newton->aims;
}

/* Solves -Theta / 2 direction = aims - masses, with one cell of each island pinned. */
static otreg_status find_direction(otr_match_newton *newton, bool *found)
{
    int32_t n = newton->level->n;
    double *vector = newton->search.direction; /* the pins, the errors, then the solution */
    otr_vector_zero(n, vector);
    for (int32_t k = 0; k < newton->islands.count; k++) {
        vector[newton->islands.island[k].stiffest] = INFINITY;
    }
    otr_sparse *system;
    OTR_TRY(otr_sparse_create(newton->theta, -0.5, vector, &system));
    otr_vector_sum(n, newton->aims, -1, newton->level->masses, vector);
    *found = false;
    otreg_status status =
        system ? otr_sparse_solve(system, vector, LINEAR_TOLERANCE, vector, found) : OTREG_OK;
    otr_sparse_destroy(system);
    return status;
}

static void note_progress(otr_match_newton *newton)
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
    bool moved = newton->length > 0 || newton->bridged;
    newton->stalled =
        !moved || newton->idle_steps++ >= MAX_IDLE_STEPS || newton->noisy_steps >= MAX_NOISY_STEPS;
}

otreg_status otr_match_newton_step(otr_match_newton *newton)
{
    OTR_TRY(join_islands(newton));
    set_aims(newton);
    bool found;
    OTR_TRY(find_direction(newton, &found));
    double first_trial = newton->length > 0 ? otr_min(1, 4 * newton->length) : 1;
    newton->length = found ? first_trial : 0;
    if (found) {
        OTR_TRY(otr_search_damped(&newton->search, newton->noisy_steps > 0, &newton->length));
    }
    note_progress(newton);
    return OTREG_OK;
}
