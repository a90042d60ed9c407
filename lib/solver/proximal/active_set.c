/* Newton's step on the dual with a separable part: a primal-dual active-set iteration. */
#include "solver/proximal/dual.h"

#include "base/error.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <float.h>
#include <math.h>

static const double sparse_tolerance = 1e-9;
enum { MIN_ROUNDS = 3, MAX_ROUNDS = 25, ROUNDS_PER_ELIMINATION = 4 };

/* The Newton system with each site's multiplier on the line of a chosen side. The multipliers'
 * block of it is gain L + diag(1 / slope). */
typedef struct nu_system {
    otr_dual *dual;
    const otr_laplacian *laplacian;
    otr_sparse *block;
    bool solved; /* so far */
} nu_system;

static otreg_status solve_block(nu_system *system, double *x)
{
    return system->solved ? otr_sparse_solve(system->block, x, sparse_tolerance, x, &system->solved)
                          : OTREG_OK;
}

/* Solves the nu block for a given Z c. */
static otreg_status solve_for_nu(nu_system *system, const double *change, double *multipliers)
{
    otr_laplacian_apply(system->laplacian, -system->dual->gain, change, multipliers);
    return solve_block(system, multipliers);
}

static otr_line line_of(const otr_dual *dual, int32_t i)
{
    return otr_term_line(otr_separable_term(&dual->separable, i), (otr_side)dual->side[i]);
}

/* The step in the multipliers alone. Those on a level line go to 0. */
static otreg_status step_in_multipliers(nu_system *system)
{
    otr_dual *dual = system->dual;
    double *shift = dual->work[0];
    double *x = dual->work[1];
    for (int32_t i = 0; i < dual->n; i++) {
        otr_line line = line_of(dual, i);
        shift[i] = line.slope > 0 ? 1 / line.slope : INFINITY;
        dual->step.nu[i] = isinf(shift[i]) ? -dual->at.nu[i] : 0;
        x[i] = isinf(shift[i]) ? 0 : (line.offset - dual->at.nu[i]) * shift[i];
    }
    otr_dual_respond(dual, system->laplacian, dual->step.nu);
    otr_vector_add(dual->n, 1, dual->linear_s, x);
    OTR_TRY(otr_laplacian_prepare(system->laplacian, dual->gain, shift, &system->block));
    system->solved = system->block != NULL;
    OTR_TRY(solve_block(system, x));
    otr_vector_add(dual->n, 1, x, dual->step.nu);
    otr_dual_respond(dual, system->laplacian, dual->step.nu);
    return OTREG_OK;
}

/* The Schur complement of the nu block, in the place of the model's Z' L Z. */
static otreg_status eliminate_multipliers(nu_system *system)
{
    otr_dual *dual = system->dual;
    otr_basis *basis = &dual->model->basis;
    double *column = dual->work[0];
    double *x = dual->work[1];
    dual->model->has_gram = false;
    for (int32_t j = 0; j < basis->k && system->solved; j++) {
        otr_basis_get_column(basis, j, column);
        OTR_TRY(solve_for_nu(system, column, x));
        otr_vector_add(dual->n, 1, x, column);
        otr_laplacian_apply(system->laplacian, 1, column, x);
        otr_basis_project(basis, x, dual->step.c);
        otr_vector_copy(j + 1, dual->step.c, dual->model->gram + otr_packed_size(j));
    }
    return OTREG_OK;
}

/* An elimination costs a solve for each direction. The last one serves while few sides change. */
static otreg_status solve_nu_system(nu_system *system, bool eliminate)
{
    otr_dual *dual = system->dual;
    OTR_TRY(step_in_multipliers(system));
    if (dual->model->basis.k == 0) {
        otr_vector_zero(dual->n, dual->step.zc);
        return OTREG_OK;
    }
    if (eliminate) {
        OTR_TRY(eliminate_multipliers(system));
    }
    system->solved =
        system->solved && otr_dual_solve_for_c(dual, dual->model->gram, dual->linear_s);
    if (!system->solved) {
        return OTREG_OK;
    }
    otr_basis_combine(&dual->model->basis, NULL, dual->step.c, dual->step.zc);
    OTR_TRY(solve_for_nu(system, dual->step.zc, dual->work[0]));
    otr_vector_add(dual->n, 1, dual->work[0], dual->step.nu);
    otr_vector_sum(dual->n, dual->step.zc, 1, dual->step.nu, dual->work[0]);
    otr_dual_respond(dual, system->laplacian, dual->work[0]);
    return OTREG_OK;
}

static double total_demand(const otr_dual *dual, double shift)
{
    double sum = 0;
    for (int32_t i = 0; i < dual->n; i++) {
        double nu = dual->at.nu[i] + dual->step.nu[i] + shift;
        sum += otr_term_demand(otr_separable_term(&dual->separable, i), nu, dual->linear_s[i]);
    }
    return otr_space_sum(dual->space, sum);
}

/* With every mass held at a bound, the bounds do not add up, and the step shifts all multipliers
 * without limit. This takes it back to where the demands balance, which frees the marginal site. */
static void balance_multipliers(otr_dual *dual)
{
    bool crosses = false;
    double reach = 0;
    for (int32_t i = 0; i < dual->n; i++) {
        double nu = dual->at.nu[i] + dual->step.nu[i];
        if (dual->side[i] == OTR_WITHIN) {
            return;
        }
        crosses |= otr_term_clip(otr_separable_term(&dual->separable, i), (otr_side)dual->side[i],
                                 nu) != nu;
        reach = fmax(reach, 2 * fabs(dual->step.nu[i]));
    }
    double direction = total_demand(dual, 0) > 0 ? -1 : 1;
    double shift = 0;
    for (int count = 0; crosses && count < DBL_MANT_DIG; count++) {
        reach /= 2;
        if (direction * total_demand(dual, shift + direction * reach) < 0) {
            shift += direction * reach;
        }
    }
    for (int32_t i = 0; i < dual->n; i++) {
        dual->step.nu[i] += shift;
    }
}

/* Holds each multiplier to its side, and moves the sides to where the step ends. True if none
 * moves. */
static bool update_sides(otr_dual *dual)
{
    bool settled = true;
    for (int32_t i = 0; i < dual->n; i++) {
        otr_term term = otr_separable_term(&dual->separable, i);
        otr_side before = (otr_side)dual->side[i];
        double wanted = dual->at.nu[i] + dual->step.nu[i];
        double nu = otr_term_clip(term, before, wanted);
        otr_side side = nu != wanted ? OTR_WITHIN : otr_term_side(term, nu, dual->linear_s[i]);
        if (nu != wanted) {
            dual->step.nu[i] = nu - dual->at.nu[i];
        }
        settled = settled && side == before;
        dual->side[i] = (signed char)side;
    }
    return !otr_space_any(dual->space, !settled);
}

/* The multipliers' conjugates have kinks, so they count in full rather than by their slopes. */
static double rise_in_multipliers(const otr_dual *dual)
{
    double rise = 0;
    for (int32_t i = 0; i < dual->n; i++) {
        otr_term term = otr_separable_term(&dual->separable, i);
        rise += otr_term_gap(term, dual->at.nu[i], dual->s[i]) -
                otr_term_gap(term, dual->at.nu[i] + dual->step.nu[i], dual->s[i]);
    }
    return otr_space_sum(dual->space, rise);
}

/* What the second-order terms take from the rise. */
static double fall(otr_dual *dual, const otr_laplacian *laplacian)
{
    otr_vector_sum(dual->n, dual->step.zc, 1, dual->step.nu, dual->work[0]);
    otr_laplacian_apply(laplacian, dual->gain, dual->work[0], dual->work[1]);
    return (otr_space_dot(dual->space, dual->work[0], dual->work[1]) +
            otr_vector_dot(dual->model->basis.k, dual->step.c, dual->step.c)) /
           2;
}

/* An active-set iteration, which ends as soon as its step would gain. */
otreg_status otr_dual_find_step_by_active_sets(otr_dual *dual, const otr_laplacian *laplacian,
                                               bool *found)
{
    for (int32_t i = 0; i < dual->n; i++) {
        otr_term term = otr_separable_term(&dual->separable, i);
        dual->side[i] = (signed char)otr_term_side(term, dual->at.nu[i], dual->s[i]);
    }
    *found = false;
    for (int round = 0; round < MAX_ROUNDS && !*found; round++) {
        nu_system system = {dual, laplacian, NULL, false};
        otreg_status status = solve_nu_system(&system, round % ROUNDS_PER_ELIMINATION == 0);
        otr_sparse_destroy(system.block);
        if (status != OTREG_OK || !system.solved) {
            return status;
        }
        if (dual->separable.bounds) {
            balance_multipliers(dual);
        }
        bool settled = update_sides(dual);
        dual->is_exact = settled;
        dual->rise = otr_dual_rise_in_c(dual) + rise_in_multipliers(dual);
        *found = settled || (round >= MIN_ROUNDS - 1 && dual->rise > fall(dual, laplacian));
    }
    return OTREG_OK;
}
