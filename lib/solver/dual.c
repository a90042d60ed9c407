#include "solver/dual.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"
#include "linalg/dense.h"

#include <math.h>

static const double sparse_tolerance = 1e-9;
enum { N_VECTORS = 9, MAX_ROUNDS = 25 };

otreg_status otr_dual_init(otr_dual *dual, int32_t n)
{
    double *next = OTR_ALLOCATE_ZEROED(double, N_VECTORS *(size_t)n);
    *dual = (otr_dual){.n = n, .s = next, .side = OTR_ALLOCATE(signed char, n)};
    if (!dual->s || !dual->side) {
        return OTR_NO_MEMORY("the model problem");
    }
    double **others[N_VECTORS - 1] = {&dual->linear_s, &dual->at.zc,   &dual->at.nu,
                                      &dual->step.zc,  &dual->step.nu, &dual->work[0],
                                      &dual->work[1],  &dual->work[2]};
    for (int j = 0; j < N_VECTORS - 1; j++) {
        next += n;
        *others[j] = next;
    }
    return OTREG_OK;
}

void otr_dual_release(otr_dual *dual)
{
    free(dual->s);
    free(dual->side);
    *dual = (otr_dual){0};
}

void otr_dual_rest(otr_dual *dual)
{
    otr_vector_zero(OTR_MAX_DIRECTIONS, dual->at.c);
    otr_vector_zero(dual->n, dual->at.zc);
    for (int32_t i = 0; otr_separable_is_present(&dual->separable) && i < dual->n; i++) {
        dual->at.nu[i] = otr_fee_at(otr_separable_fee(&dual->separable, i), 0);
    }
}

/* Solves (I + gain K) step.c = Z' s - c, where K is packed, and may be the model's spare matrix. */
static bool solve_for_c(otr_dual *dual, const double *packed, const double *s)
{
    otr_model *model = dual->model;
    int32_t k = model->basis.k;
    for (size_t entry = 0; entry < otr_packed_size(k); entry++) {
        model->matrix[entry] = dual->gain * packed[entry];
    }
    for (int32_t j = 0; j < k; j++) {
        model->matrix[otr_packed_index(j, j)] += 1;
    }
    otr_basis_project(&model->basis, s, dual->step.c);
    otr_vector_add(k, -1, dual->at.c, dual->step.c);
    return otr_dense_solve_definite(k, model->matrix, dual->step.c);
}

/* linear_s = s - gain L change */
static void respond(otr_dual *dual, const otr_laplacian *laplacian, const double *change)
{
    otr_laplacian_apply(laplacian, -dual->gain, change, dual->linear_s);
    otr_vector_add(dual->n, 1, dual->s, dual->linear_s);
}

bool otr_dual_predict(otr_dual *dual, const otr_laplacian *laplacian)
{
    if (!solve_for_c(dual, otr_model_gram(dual->model, laplacian), dual->s)) {
        return false;
    }
    otr_basis_combine(&dual->model->basis, &laplacian->coupled, dual->step.c, dual->step.zc);
    respond(dual, laplacian, dual->step.zc);
    return true;
}

/* The Newton system with each site's fee on the line of a chosen side. The fees' block of it is
 * gain L + diag(1 / slope). */
typedef struct fee_system {
    otr_dual *dual;
    const otr_laplacian *laplacian;
    otr_sparse *block;
    bool solved; /* so far */
} fee_system;

static otreg_status solve_block(fee_system *system, double *x)
{
    return system->solved ? otr_sparse_solve(system->block, x, sparse_tolerance, x, &system->solved)
                          : OTREG_OK;
}

/* How the fees answer a change of the prices. */
static otreg_status answer(fee_system *system, const double *change, double *fees)
{
    otr_laplacian_apply(system->laplacian, -system->dual->gain, change, fees);
    return solve_block(system, fees);
}

static otr_line line_of(const otr_dual *dual, int32_t i)
{
    return otr_fee_line(otr_separable_fee(&dual->separable, i), (otr_side)dual->side[i]);
}

/* The step in the fees alone. Those on a level line go to 0. */
static otreg_status step_in_fees(fee_system *system)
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
    respond(dual, system->laplacian, dual->step.nu);
    otr_vector_add(dual->n, 1, dual->linear_s, x);
    OTR_TRY(otr_sparse_create(system->laplacian->theta, -dual->gain, shift, &system->block));
    system->solved = system->block != NULL;
    OTR_TRY(solve_block(system, x));
    otr_vector_add(dual->n, 1, x, dual->step.nu);
    respond(dual, system->laplacian, dual->step.nu);
    return OTREG_OK;
}

/* Z' L (Z + the fees' answer to Z), in the model's spare matrix. */
static otreg_status eliminate_fees(fee_system *system)
{
    otr_dual *dual = system->dual;
    otr_basis *basis = &dual->model->basis;
    double *column = dual->work[0];
    double *x = dual->work[1];
    for (int32_t j = 0; j < basis->k && system->solved; j++) {
        otr_basis_get_column(basis, j, column);
        OTR_TRY(answer(system, column, x));
        otr_vector_add(dual->n, 1, x, column);
        otr_laplacian_apply(system->laplacian, 1, column, x);
        otr_basis_project(basis, x, dual->step.c);
        otr_vector_copy(j + 1, dual->step.c, dual->model->matrix + otr_packed_size(j));
    }
    return OTREG_OK;
}

static otreg_status solve_fee_system(fee_system *system)
{
    otr_dual *dual = system->dual;
    OTR_TRY(step_in_fees(system));
    if (dual->model->basis.k == 0) {
        otr_vector_zero(dual->n, dual->step.zc);
        return OTREG_OK;
    }
    OTR_TRY(eliminate_fees(system));
    system->solved = system->solved && solve_for_c(dual, dual->model->matrix, dual->linear_s);
    if (!system->solved) {
        return OTREG_OK;
    }
    otr_basis_combine(&dual->model->basis, NULL, dual->step.c, dual->step.zc);
    OTR_TRY(answer(system, dual->step.zc, dual->work[0]));
    otr_vector_add(dual->n, 1, dual->work[0], dual->step.nu);
    otr_vector_sum(dual->n, dual->step.zc, 1, dual->step.nu, dual->work[0]);
    respond(dual, system->laplacian, dual->work[0]);
    return OTREG_OK;
}

/* Holds each fee to its side, and moves the sides to where the step ends. True if none moves. */
static bool revise_sides(otr_dual *dual)
{
    bool settled = true;
    for (int32_t i = 0; i < dual->n; i++) {
        otr_fee fee = otr_separable_fee(&dual->separable, i);
        otr_side before = (otr_side)dual->side[i];
        double wanted = dual->at.nu[i] + dual->step.nu[i];
        double nu = otr_fee_clip(fee, before, wanted);
        otr_side side = nu != wanted ? OTR_WITHIN : otr_fee_side(fee, nu, dual->linear_s[i]);
        if (nu != wanted) {
            dual->step.nu[i] = nu - dual->at.nu[i];
        }
        settled = settled && side == before;
        dual->side[i] = (signed char)side;
    }
    return settled;
}

static double rise_in_c(const otr_dual *dual)
{
    return otr_vector_dot(dual->n, dual->step.zc, dual->s) -
           otr_vector_dot(dual->model->basis.k, dual->step.c, dual->at.c);
}

/* The fees' conjugates have kinks, so they count in full rather than by their slopes. */
static double rise_in_fees(const otr_dual *dual)
{
    double rise = 0;
    for (int32_t i = 0; i < dual->n; i++) {
        otr_fee fee = otr_separable_fee(&dual->separable, i);
        rise += otr_fee_gap(fee, dual->at.nu[i], dual->s[i]) -
                otr_fee_gap(fee, dual->at.nu[i] + dual->step.nu[i], dual->s[i]);
    }
    return rise;
}

/* What the second-order terms take from the rise. */
static double fall(otr_dual *dual, const otr_laplacian *laplacian)
{
    otr_vector_sum(dual->n, dual->step.zc, 1, dual->step.nu, dual->work[0]);
    otr_laplacian_apply(laplacian, dual->gain, dual->work[0], dual->work[1]);
    return (otr_vector_dot(dual->n, dual->work[0], dual->work[1]) +
            otr_vector_dot(dual->model->basis.k, dual->step.c, dual->step.c)) /
           2;
}

/* An active-set iteration, which ends as soon as its step would gain. */
static otreg_status find_step_with_fees(otr_dual *dual, const otr_laplacian *laplacian, bool *found)
{
    for (int32_t i = 0; i < dual->n; i++) {
        otr_fee fee = otr_separable_fee(&dual->separable, i);
        dual->side[i] = (signed char)otr_fee_side(fee, dual->at.nu[i], dual->s[i]);
    }
    *found = false;
    for (int round = 0; round < MAX_ROUNDS && !*found; round++) {
        fee_system system = {dual, laplacian, NULL, false};
        otreg_status status = solve_fee_system(&system);
        otr_sparse_destroy(system.block);
        if (status != OTREG_OK || !system.solved) {
            return status;
        }
        bool settled = revise_sides(dual);
        dual->rise = rise_in_c(dual) + rise_in_fees(dual);
        *found = settled || (round >= 2 && dual->rise > fall(dual, laplacian));
    }
    return OTREG_OK;
}

otreg_status otr_dual_find_step(otr_dual *dual, const otr_laplacian *laplacian, bool *found)
{
    if (otr_separable_is_present(&dual->separable)) {
        return find_step_with_fees(dual, laplacian, found);
    }
    *found = solve_for_c(dual, otr_model_gram(dual->model, laplacian), dual->s);
    if (*found) {
        otr_basis_combine(&dual->model->basis, NULL, dual->step.c, dual->step.zc);
        dual->rise = rise_in_c(dual);
    }
    return OTREG_OK;
}
