#include "match/newton.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <float.h>

enum {
    MAX_TRIALS = 40,      /* which shorten a step to 1e-12 */
    MAX_SHIFTS = 8,       /* of components in one step, after which Newton spreads their gain */
    MAX_IDLE_STEPS = 100, /* as a front may cross that many layers of cells */
    MAX_NOISY_STEPS = 3   /* each draws new rounding errors, which may happen to be smaller */
};
/* A fraction of the prior's mass. Until that much has moved, an old factor is a good
 * preconditioner. */
#define STALE_FACTOR 0.03
/* The relative error of a direction: at most, and after a short step. */
#define LOOSE_SOLVE 0.05
#define TIGHT_SOLVE 1e-4
/* The part of the error after a step that the solve may add. */
#define FORCING 0.2
/* A shorter step is held back by small cells, which a loose solve overlooks. */
#define SHORT_STEP 0.1

/* The part of the tolerance that a component's deficit may take in each cell. The rest is left to
 * the iteration. */
#define DEFICIT_SHARE 0.75

/* A step is idle unless it brings the summed error below this part of the least so far. */
#define PROGRESS 0.99

/* A line search starts at this many times the last length, and at most at 1. */
#define LENGTH_GROWTH 4

otreg_status otr_match_newton_init(otr_match_newton *newton, otr_level *level)
{
    *newton = (otr_match_newton){.level = level,
                                 .search = {.level = level,
                                            .direction = OTR_ALLOCATE(double, level->n),
                                            .start_weights = OTR_ALLOCATE(double, level->n),
                                            .start_masses = OTR_ALLOCATE_ZEROED(double, level->n)},
                                 .reachable = OTR_ALLOCATE(double, level->n),
                                 .least_error = INFINITY};
    const otr_match_search *search = &newton->search;
    bool fits =
        search->direction && search->start_weights && search->start_masses && newton->reachable;
    OTR_TRY(otr_space_agree(&level->space, fits ? OTREG_OK : OTR_NO_MEMORY("a match")));
    return otr_components_init(&newton->components, level);
}

void otr_match_newton_release(otr_match_newton *newton)
{
    otr_components_release(&newton->components);
    otr_sparse_destroy(newton->system);
    free(newton->search.direction);
    free(newton->search.start_weights);
    free(newton->search.start_masses);
    free(newton->reachable);
}

static otreg_status linearise(otr_match_newton *newton)
{
    OTR_TRY(otr_transport_view_laplacian(newton->level->transport, &newton->laplacian));
    OTR_TRY(otr_components_find(&newton->components, newton->level, &newton->laplacian));
    newton->search.datum = newton->components.component[0].pinned;
    return OTREG_OK;
}

static bool needs_shift(const otr_match_newton *newton)
{
    const otr_components *components = &newton->components;
    for (int32_t k = 0; components->count > 1 && k < components->count; k++) {
        double allowed = DEFICIT_SHARE * newton->level->problem->tolerance *
                         otr_max(components->component[k].size, 1);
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
        double length = 1;
        OTR_TRY(otr_match_search_line(&newton->search, MAX_TRIALS, &length));
        crossed = length > 0;
        OTR_TRY(linearise(newton));
        newton->shifted |= crossed;
    }
    return OTREG_OK;
}

/* How much the mass of a cell may change when its weights and its corners are rounded. */
static double noise(const otr_match_newton *newton, int32_t i)
{
    const otr_level *level = newton->level;
    otr_csr theta = newton->laplacian.theta;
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
    newton->at_rounding = !otr_space_any(&level->space, !noisy);
    newton->search.reachable = newton->reachable;
}

/* Prepares L / 2 with one cell of each component pinned. */
static otreg_status prepare_system(otr_match_newton *newton, double *pins)
{
    const otr_level *level = newton->level;
    bool is_whole = newton->components.count == 1;
    bool is_kept = is_whole && newton->length == 1 && newton->system &&
                   !level->space.communicator &&
                   newton->moved_mass < STALE_FACTOR * level->problem->prior->mass;
    otr_vector_zero(level->n, pins);
    for (int32_t k = 0; k < newton->components.count; k++) {
        int32_t pinned = is_kept ? newton->pinned : newton->components.component[k].pinned;
        if (pinned >= 0) {
            pins[pinned] = INFINITY;
        }
    }
    if (is_kept) {
        return otr_sparse_replace_matrix(newton->system, newton->laplacian.theta, -0.5, pins);
    }
    otr_sparse_destroy(newton->system);
    newton->system = NULL;
    newton->pinned = newton->components.component[0].pinned;
    newton->moved_mass = is_whole ? 0 : INFINITY;
    return otr_laplacian_prepare(&newton->laplacian, 0.5, pins, &newton->system);
}

/* Inexact Newton (Dembo, Eisenstat and Steihaug, SIAM J. Numer. Anal. 19, 1982): the solves get
 * finer with the error, which keeps the convergence quadratic, but no finer than the last needs. */
static double solve_tolerance(const otr_match_newton *newton)
{
    const otr_level *level = newton->level;
    if (newton->length > 0 && newton->length < SHORT_STEP) {
        return TIGHT_SOLVE;
    }
    double error = otr_largest_error(&level->space, level->masses, level->targets);
    double needed =
        otr_max(error / level->mean_target, level->problem->tolerance / error) * FORCING;
    return otr_min(needed, LOOSE_SOLVE);
}

/* Solves L / 2 direction = reachable - masses. */
static otreg_status find_direction(otr_match_newton *newton, bool *found)
{
    const otr_level *level = newton->level;
    double *direction = newton->search.direction;
    OTR_TRY(prepare_system(newton, direction));
    otr_vector_sum(level->n, newton->reachable, -1, level->masses, direction);
    *found = false;
    return newton->system ? otr_sparse_solve(newton->system, direction, solve_tolerance(newton),
                                             direction, found)
                          : OTREG_OK;
}

static void note_progress(otr_match_newton *newton)
{
    const otr_level *level = newton->level;
    double error = 0;
    for (int32_t i = 0; i < level->n; i++) {
        error += fabs(level->targets[i] - level->masses[i]);
        newton->moved_mass += fabs(level->masses[i] - newton->search.start_masses[i]);
    }
    error = otr_space_sum(&level->space, error);
    if (error < PROGRESS * newton->least_error) {
        newton->least_error = error;
        newton->idle_steps = 0;
    }
    bool moved = newton->length > 0 || newton->shifted;
    newton->stalled =
        ++newton->idle_steps > (moved && !newton->at_rounding ? MAX_IDLE_STEPS : MAX_NOISY_STEPS);
}

otreg_status otr_match_newton_step(otr_match_newton *newton)
{
    OTR_TRY(join_components(newton));
    set_reachable(newton);
    bool found;
    OTR_TRY(find_direction(newton, &found));
    double first_trial = newton->length > 0 ? otr_min(1, LENGTH_GROWTH * newton->length) : 1;
    newton->length = found ? first_trial : 0;
    if (found) {
        OTR_TRY(otr_match_search_line(&newton->search, newton->at_rounding ? 1 : MAX_TRIALS,
                                      &newton->length));
    }
    note_progress(newton);
    return OTREG_OK;
}
