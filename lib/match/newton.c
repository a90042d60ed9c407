#include "match/newton.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <float.h>

enum {
    MAX_SHIFTS = 8,       /* of components in one step, after which Newton spreads their gain */
    MAX_IDLE_STEPS = 100, /* without a gain of 1%; a front may cross that many layers of cells */
    MAX_NOISY_STEPS = 3   /* each draws new rounding errors, which may happen to be smaller */
};
/* Well below the contraction of all Newton steps but the last. */
#define LINEAR_TOLERANCE 1e-4

otreg_status otr_match_newton_init(otr_match_newton *newton, otr_level *level)
{
    *newton = (otr_match_newton){.level = level,
                                 .search = {.level = level,
                                            .direction = OTR_ALLOCATE(double, level->n),
                                            .start_weights = OTR_ALLOCATE(double, level->n),
                                            .start_masses = OTR_ALLOCATE(double, level->n)},
                                 .reachable = OTR_ALLOCATE(double, level->n),
                                 .least_error = INFINITY};
    const otr_match_search *search = &newton->search;
    if (!search->direction || !search->start_weights || !search->start_masses ||
        !newton->reachable) {
        return OTR_NO_MEMORY("a match");
    }
    return otr_components_init(&newton->components, level);
}

void otr_match_newton_release(otr_match_newton *newton)
{
    otr_components_release(&newton->components);
    free(newton->search.direction);
    free(newton->search.start_weights);
    free(newton->search.start_masses);
    free(newton->reachable);
}

static otreg_status linearise(otr_match_newton *newton)
{
    otr_csr *theta = &newton->theta;
    theta->n = newton->level->n;
    OTR_TRY(otreg_transport_get_theta(newton->level->transport, &theta->row_start, &theta->columns,
                                      &theta->values));
    otr_components_find(&newton->components, newton->level, *theta);
    newton->search.datum = newton->components.component[0].pinned;
    return OTREG_OK;
}

static bool needs_shift(const otr_match_newton *newton)
{
    const otr_components *components = &newton->components;
    for (int32_t k = 0; components->count > 1 && k < components->count; k++) {
        double allowed =
            0.75 * newton->level->problem->tolerance * otr_max(components->component[k].size, 1);
        if (fabs(components->component[k].deficit) > allowed) {
            return true;
        }
    }
    return false;
}

static otreg_status join_components(otr_match_newton *newton)
{
    OTR_TRY(linearise(newton));
    newton->search.reachable = newton->level->targets;
    newton->shifted = false;
    bool crossed = true;
    for (int k = 0; k < MAX_SHIFTS && crossed && needs_shift(newton); k++) {
        OTR_TRY(otr_components_plan_shift(&newton->components, newton->level,
                                          newton->search.direction));
        OTR_TRY(otr_search_shift(&newton->search, &crossed));
        OTR_TRY(linearise(newton));
        newton->shifted |= crossed;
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
            double distance = otr_coords_length(otr_level_offset(level, i, j));
            sum += theta.values[k] * (fabs(level->weights[i]) + fabs(level->weights[j]) +
                                      16 * distance * level->problem->diameter);
        }
    }
    return DBL_EPSILON * sum;
}

/* Aims at masses that each component can reach by itself, and notes if only rounding is left. */
static void set_reachable(otr_match_newton *newton)
{
    const otr_level *level = newton->level;
    bool noisy = !newton->shifted;
    for (int32_t i = 0; i < level->n; i++) {
        newton->reachable[i] =
            level->targets[i] - otr_components_share(&newton->components, level, i);
        double error = fabs(newton->reachable[i] - level->masses[i]);
        noisy = noisy && (error <= level->problem->tolerance / 4 || error <= noise(newton, i));
    }
    newton->noisy_steps = noisy ? newton->noisy_steps + 1 : 0;
    newton->search.reachable = newton->reachable;
}

/* Solves -Theta / 2 direction = reachable - masses, with one cell of each component pinned. */
static otreg_status find_direction(otr_match_newton *newton, bool *found)
{
    int32_t n = newton->level->n;
    double *vector = newton->search.direction; /* the pins, the errors, then the solution */
    otr_vector_zero(n, vector);
    for (int32_t k = 0; k < newton->components.count; k++) {
        vector[newton->components.component[k].pinned] = INFINITY;
    }
    otr_sparse *system;
    OTR_TRY(otr_sparse_create(newton->theta, -0.5, vector, &system));
    otr_vector_sum(n, newton->reachable, -1, newton->level->masses, vector);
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
    bool moved = newton->length > 0 || newton->shifted;
    newton->stalled =
        !moved || newton->idle_steps++ >= MAX_IDLE_STEPS || newton->noisy_steps >= MAX_NOISY_STEPS;
}

otreg_status otr_match_newton_step(otr_match_newton *newton)
{
    OTR_TRY(join_components(newton));
    set_reachable(newton);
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
