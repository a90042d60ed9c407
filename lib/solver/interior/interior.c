#include "solver/interior/interior.h"

#include "solver/interior/barriers.h"
#include "solver/interior/system.h"
#include "solver/start.h"

#include <math.h>

/* The first mu, relative to the spread of J's slopes: the barriers then dominate. */
static const double initial_mu_factor = 0.3;
/* The least mu, relative to the first: below all rounding. */
static const double min_mu_ratio = 1e-20;
/* mu is this part of the complementarity. Cells cannot shrink faster, since a mass is far from
 * linear in the weights. */
static const double centring = 0.2;
/* The same after a whole step in which no cell has shrunk. */
static const double quick_centring = 0.05;
/* mu falls only after a step of this length, */
static const double good_length = 0.3;
/* and only if the Newton decrement was at most this many times the complementarity. */
static const double most_decrement = 20;
/* A step is at most this many times the last, which saves most diagrams that would lose a cell. */
static const double growth_of_length = 2;
/* A failed trial is halved, or cut by this if it has changed the direction. */
static const double shrink_after_update = 0.75;
/* A cell must keep this part of its predicted mass, */
static const double least_kept = 0.05;
/* and may pass a bound by this part. A stiff barrier takes many steps to undo more. */
static const double most_overshoot = 0.3;
/* A cell loses its barrier only below this part of its reference mass, */
static const double small_mass = 0.01;
/* and only if the barrier is this many times stiffer than all else at its site. */
static const double dominance = 1000;
/* By then it is no accident that g declines empty cells. */
enum { MAX_DECLINED_RELEASES = 3 };
/* Armijo's condition. */
static const double sufficient_decrease = 0.01;

typedef struct otr_interior {
    otr_barriers barriers;
    otr_interior_system system;
    double *barrier_curvature;
    double decrement; /* -slope . change */
    double last_length;
    double mu_of_progress; /* each halving counts as progress */
    bool keeps_cells;      /* J is not smooth at an empty cell, so none is released */
    bool is_shrinking;     /* the trial has halved a cell that has a barrier */
    int32_t n_declined_releases;
    bool is_coupled; /* the products have shown no diagonal */
} otr_interior;

void otr_interior_destroy(otr_interior *interior)
{
    if (interior) {
        free(interior->barrier_curvature);
        free(interior);
    }
}

static otreg_status reserve(otreg_solver *solver)
{
    OTR_RESERVE_STATE(solver, interior);
    otr_barriers *b = &solver->interior->barriers;
    otr_interior_system *s = &solver->interior->system;
    double **vectors[] = {&solver->interior->barrier_curvature,
                          &b->reference,
                          &b->fixed_at_zero,
                          &b->slack[0],
                          &b->slack[1],
                          &b->slack[2],
                          &b->multiplier[0],
                          &b->multiplier[1],
                          &b->multiplier[2],
                          &s->diagonal,
                          &s->slope,
                          &s->of_hessian,
                          &s->step,
                          &s->change,
                          &s->degree,
                          &s->work[0],
                          &s->work[1],
                          &s->work[2]};
    return *vectors[0] ? OTREG_OK
                       : otr_allocate_vectors(solver->space, "the interior-point method",
                                              sizeof vectors / sizeof *vectors, vectors);
}

/* The barriers start out about as strong as what drives the masses: the slopes, or broken bounds.
 */
static void start(otreg_solver *solver)
{
    otr_interior *interior = solver->interior;
    const otr_iterate *current = &solver->current;
    double most[] = {-INFINITY, -INFINITY};
    double least = otr_least_resolution(solver->space, &solver->terms) / 4;
    for (int32_t i = 0; i < solver->n; i++) {
        double mass = current->u[i];
        interior->barriers.reference[i] = mass > least ? mass : solver->mean_mass;
        most[0] = otr_max(most[0], current->r[i]);
        most[1] = otr_max(most[1], -current->r[i]);
    }
    otr_space_reduce(solver->space, OTR_MAX, 2, most);
    double broken = otr_broken_part(solver, current);
    double spread = most[0] + most[1] + broken * solver->size_squared + solver->options.tolerance;
    interior->barriers.terms = &solver->terms;
    otr_barriers_start(&interior->barriers, current, initial_mu_factor * current->alpha * spread);
    interior->last_length = 1;
    interior->mu_of_progress = interior->barriers.mu;
    interior->n_declined_releases = 0;
    interior->is_coupled = false;
    solver->state.is_interior = true;
}

/* Puts into D what the caller tells of a diagonal, and chooses what stands for the rest of H. */
static otreg_status read_hessian(otreg_solver *solver)
{
    otr_interior *interior = solver->interior;
    otr_interior_system *system = &interior->system;
    otr_hessian_form form = otr_hessian_form_of(&solver->hessian);
    bool is_matrix = otr_hessian_is_matrix(&solver->hessian);
    bool has_products = form == OTR_HESSIAN_PRODUCTS;
    bool needs_products =
        has_products && otr_model_is_outgrown(&solver->model, solver->terms.alpha);
    bool has_diagonal = false;
    if (is_matrix || needs_products || (has_products && !interior->is_coupled)) {
        OTR_TRY(otr_solver_load_hessian(solver));
    }
    if (is_matrix || (has_products && !interior->is_coupled)) {
        OTR_TRY(otr_hessian_get_diagonal(&solver->hessian, system->of_hessian, &has_diagonal));
        interior->is_coupled = !has_diagonal;
    }
    for (int32_t i = 0; i < solver->n; i++) {
        system->of_hessian[i] = has_diagonal ? otr_max(system->of_hessian[i], 0) : 0;
    }
    bool is_diagonal = form == OTR_HESSIAN_DIAGONAL || (has_products && has_diagonal);
    system->hessian = !is_diagonal && (is_matrix || needs_products) ? &solver->hessian : NULL;
    if (is_diagonal) {
        otr_model_forget(&solver->model);
    }
    system->model = !is_diagonal && !system->hessian ? &solver->model : NULL;
    return OTREG_OK;
}

/* D without the barriers. */
static double smooth_curvature(const otreg_solver *solver, int32_t i)
{
    return solver->interior->system.of_hessian[i] +
           otr_penalty_curvature(&solver->terms.penalty, i, solver->current.u[i]);
}

/* Tapia's indicator of an active bound: the barrier alone holds this mass up. `absorption` is the
 * stiffness with which all other cells would take it, which is large where they are all at caps. */
static bool is_vanishing(const otreg_solver *solver, int32_t i, double absorption)
{
    const otr_interior *interior = solver->interior;
    const otr_barriers *barriers = &interior->barriers;
    double mass = solver->current.u[i], of_cap = barriers->multiplier[OTR_FROM_UPPER][i];
    bool is_least = mass <= solver->terms.resolution[i];
    double stiffness =
        smooth_curvature(solver, i) +
        (of_cap > 0 ? of_cap / barriers->slack[OTR_FROM_UPPER][i] : 0) +
        (is_least ? 0 : solver->terms.alpha / interior->system.degree[i] + absorption);
    return !interior->keeps_cells && (is_least || mass < small_mass * barriers->reference[i]) &&
           barriers->multiplier[OTR_FROM_LOWER][i] == 0 &&
           barriers->multiplier[OTR_FROM_ZERO][i] > dominance * mass * stiffness;
}

static void assemble(otreg_solver *solver)
{
    otr_interior *interior = solver->interior;
    otr_interior_system *system = &interior->system;
    otr_barriers *barriers = &interior->barriers;
    const otr_iterate *current = &solver->current;
    system->laplacian = &current->laplacian;
    system->alpha = current->alpha;
    otr_laplacian_get_diagonal(&current->laplacian, system->degree);
    double mobility = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        interior->barrier_curvature[i] = otr_barriers_jet(barriers, i, current->u[i]).curvature;
        system->diagonal[i] = smooth_curvature(solver, i) + interior->barrier_curvature[i];
        mobility += otr_interior_system_mobility(system, i);
    }
    mobility = otr_space_sum(solver->space, mobility);
    for (int32_t i = 0; i < solver->n; i++) {
        barriers->fixed_at_zero[i] = is_vanishing(solver, i, 1 / mobility);
        system->slope[i] =
            current->alpha * current->r[i] + otr_barriers_jet(barriers, i, current->u[i]).slope;
    }
}

/* A released cell's weight also gives up its multiplier, which empties it. */
static otreg_status find_direction(otreg_solver *solver, otr_search *search, double longest)
{
    otr_interior *interior = solver->interior;
    otr_interior_system *system = &interior->system;
    const otr_iterate *current = &solver->current;
    bool solved = false;
    assemble(solver);
    double offset = otr_interior_system_remove_constant(system);
    OTR_TRY(otr_interior_system_solve(system, &solved));
    interior->decrement = -otr_space_dot(solver->space, system->slope, system->change);
    if (system->hessian && interior->decrement < 0) { /* H is indefinite */
        system->hessian = NULL;
        return find_direction(solver, search, longest);
    }
    for (int32_t i = 0; i < solver->n; i++) {
        system->step[i] += offset;
        if (interior->barriers.fixed_at_zero[i] > 0) {
            system->step[i] += otr_barriers_next_multiplier(&interior->barriers, i, current->u[i],
                                                            system->change[i]) /
                               current->alpha;
        }
    }
    search->length =
        solved ? fmin(otr_barriers_longest(&interior->barriers, current, system->change), longest)
               : 0;
    return OTREG_OK;
}

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    const otr_penalty *penalty = &solver->terms.penalty;
    solver->interior->keeps_cells = (penalty->volumes && penalty->exponent == 1) ||
                                    solver->interior->n_declined_releases >= MAX_DECLINED_RELEASES;
    OTR_TRY(read_hessian(solver));
    return find_direction(solver, search, growth_of_length * solver->interior->last_length);
}

/* Whether a trial's mass is so far from its prediction that the linearisation has failed. */
static bool strays(const otreg_solver *solver, int32_t i, double predicted)
{
    const otr_mass_bounds *bounds = &solver->terms.bounds;
    double mass = solver->trial.u[i];
    return mass <= least_kept * predicted ||
           otr_bound_violation(bounds, i, mass) >
               otr_bound_violation(bounds, i, predicted) + most_overshoot * predicted;
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    otr_interior *interior = solver->interior;
    const otr_barriers *barriers = &interior->barriers;
    otr_vector_sum(solver->n, solver->current.psi, -2 * search->length, interior->system.step,
                   solver->trial.psi);
    OTR_TRY(otr_solver_move_trial(solver, found));
    bool has_strayed = false;
    bool is_shrinking = false;
    for (int32_t i = 0; *found && i < solver->n; i++) {
        if (barriers->multiplier[OTR_FROM_ZERO][i] > 0 && barriers->fixed_at_zero[i] == 0) {
            double before = solver->current.u[i];
            has_strayed |= strays(solver, i, before + search->length * interior->system.change[i]);
            is_shrinking |= solver->trial.u[i] < before / 2;
        }
    }
    *found = *found && !otr_space_any(solver->space, has_strayed);
    interior->is_shrinking = otr_space_any(solver->space, is_shrinking);
    return OTREG_OK;
}

/* Armijo's condition on J and the barriers' quadratic model. The latter takes the predicted masses:
 * the true ones miss a bound by far more than its slack, which the next step makes good. */
static bool decreases(const otreg_solver *solver, const otr_search *search)
{
    const otr_interior *interior = solver->interior;
    const otr_interior_system *system = &interior->system;
    const otr_iterate *current = &solver->current;
    enum { TRUE_SLOPE, RETURNS, CURVATURE, N_SUMS };
    double sums[N_SUMS] = {0};
    for (int32_t i = 0; i < solver->n; i++) {
        double term = system->slope[i] * (solver->trial.u[i] - current->u[i]);
        sums[TRUE_SLOPE] += term;
        sums[RETURNS] += current->u[i] == 0 ? otr_min(term, 0) : 0;
        sums[CURVATURE] +=
            interior->barrier_curvature[i] * pow(search->length * system->change[i], 2) / 2;
    }
    otr_space_reduce(solver->space, OTR_SUM, N_SUMS, sums);
    double slope = fmin(sums[TRUE_SLOPE], sums[RETURNS] - search->length * interior->decrement);
    double bregman = search->change.value - otr_iterate_slope(current, &solver->trial);
    return bregman + sums[CURVATURE] <= (sufficient_decrease - 1) * slope + search->change.rounding;
}

static void advance(otreg_solver *solver, otr_search *search)
{
    otr_interior *interior = solver->interior;
    otr_barriers *barriers = &interior->barriers;
    double complementarity = otr_barriers_advance(barriers, &solver->current, &solver->trial,
                                                  interior->system.change, search->length);
    interior->last_length = search->length;
    double scale = fmax(complementarity, barriers->mu) * solver->total_mass;
    if (search->length > good_length &&
        interior->decrement <= most_decrement * scale + search->change.rounding) {
        bool is_whole = search->length == 1;
        double factor = is_whole && !interior->is_shrinking ? quick_centring : centring;
        double most = is_whole ? barriers->mu / 2 : barriers->mu;
        double least = fmax(quick_centring * barriers->mu, min_mu_ratio * barriers->first_mu);
        double mu = fmax(fmin(factor * complementarity, most), least);
        search->is_progress = mu < interior->mu_of_progress / 2;
        interior->mu_of_progress = search->is_progress ? mu : interior->mu_of_progress;
        barriers->mu = mu;
    }
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_interior *interior = solver->interior;
    bool is_evaluated = search->outcome >= OTR_TOO_HIGH;
    search->accepted = is_evaluated && decreases(solver, search);
    bool has_learnt = is_evaluated && interior->system.model;
    if (has_learnt) {
        OTR_TRY(otr_learn_from_trial(solver, search));
    }
    if (search->accepted) {
        advance(solver, search);
        return OTREG_OK;
    }
    bool needs_cells = search->outcome == OTR_DECLINED &&
                       otr_space_max_norm(solver->space, interior->barriers.fixed_at_zero) > 0;
    interior->keeps_cells |= needs_cells;
    interior->n_declined_releases += needs_cells;
    if (!has_learnt && !needs_cells) {
        search->length /= 2;
        return OTREG_OK;
    }
    if (interior->system.hessian) {
        OTR_TRY(otr_solver_load_hessian(solver));
    }
    return find_direction(solver, search, shrink_after_update * search->length);
}

static otreg_status propose_start(otreg_solver *solver, otr_search *search, bool *found)
{
    (void)search;
    return otr_find_interior_start(solver, found);
}

otreg_status otr_interior_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path to_start = {otr_begin_single, propose_start, otr_review_jump};
    static const otr_path path = {begin, propose, review};
    OTR_TRY(reserve(solver));
    if (!solver->state.is_interior) {
        search->accepted = false;
        if (!otr_is_interior_start(solver, &solver->current)) {
            OTR_TRY(otr_search_along(solver, &to_start, search));
        }
        start(solver);
        if (search->accepted) {
            return OTREG_OK;
        }
    }
    return otr_search_along(solver, &path, search);
}
