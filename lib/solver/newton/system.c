#include "solver/newton/system.h"

#include "linalg/cg.h"
#include "linalg/work_vectors.h"

enum { MAX_CG_STEPS = 2000 };

typedef struct workspace {
    const otr_newton_system *system;
    int32_t n;
    double *residual, *scratch, *sums;
    int32_t *component;
} workspace;

static void apply_l(void *context, const double *x, double *y)
{
    const otr_newton_system *system = ((workspace *)context)->system;
    otr_laplacian_apply(system->laplacian, 1 / system->alpha, x, y);
}

static otreg_status apply_h(void *context, const double *x, double *y, bool *done)
{
    workspace *work = context;
    return otr_hessian_apply(work->system->hessian, x, work->scratch, y, done);
}

static bool descends(workspace *work, const double *step)
{
    apply_l(work, work->system->rhs, work->scratch);
    return otr_space_dot(work->system->laplacian->space, work->scratch, step) > 0;
}

/* No rank knows the connected components, so all cells with neighbours count as one. */
static void settle_across_ranks(workspace *work, double *step)
{
    const otr_laplacian *laplacian = work->system->laplacian;
    otr_rows coupled = laplacian->coupled;
    double sums[] = {0, coupled.n};
    for (int32_t row = 0; row < coupled.n; row++) {
        sums[0] += work->residual[coupled.index[row]];
    }
    otr_space_reduce(laplacian->space, OTR_SUM, 2, sums);
    for (int32_t row = 0; row < coupled.n; row++) {
        work->residual[coupled.index[row]] = sums[0] / sums[1];
    }
    otr_vector_add(work->n, 1, work->residual, step);
}

/* Adds the part of the residual that L cannot see: its mean on each connected component of cells.
 * That settles the empty cells. The rest of the residual would come back magnified by H L / alpha.
 */
static void settle_null_space(workspace *work, double *step)
{
    if (work->system->laplacian->space->communicator) {
        settle_across_ranks(work, step);
        return;
    }
    int32_t n_components = otr_csr_components(work->system->laplacian->theta, work->component);
    double *sizes = work->scratch;
    otr_vector_zero(n_components, sizes);
    otr_vector_zero(n_components, work->sums);
    for (int32_t i = 0; i < work->n; i++) {
        sizes[work->component[i]]++;
        work->sums[work->component[i]] += work->residual[i];
    }
    for (int32_t i = 0; i < work->n; i++) {
        step[i] += work->sums[work->component[i]] / sizes[work->component[i]];
    }
}

static otreg_status (*const factorise[])(const otr_newton_system *, double *, bool *) = {
    [OTR_HESSIAN_DIAGONAL] = otr_newton_solve_diagonal,
    [OTR_HESSIAN_SPARSE] = otr_newton_solve_sparse,
    [OTR_HESSIAN_DENSE] = otr_newton_solve_dense};

static otreg_status find_residual(workspace *work, const double *step)
{
    bool done = false;
    apply_l(work, step, work->sums);
    OTR_TRY(apply_h(work, work->sums, work->residual, &done));
    for (int32_t i = 0; i < work->n; i++) {
        work->residual[i] = work->system->rhs[i] - step[i] - work->residual[i];
    }
    return OTREG_OK;
}

static otreg_status solve_ourselves(workspace *work, double *step)
{
    const otr_newton_system *system = work->system;
    bool solved = false;
    if (otr_hessian_is_matrix(system->hessian) && system->hessian->loaded) {
        OTR_TRY(factorise[otr_hessian_form_of(system->hessian)](system, step, &solved));
    }
    if (solved && descends(work, step)) {
        OTR_TRY(find_residual(work, step));
    } else {
        otr_cg_system cg = {system->laplacian->space, apply_l,     apply_h, work,
                            system->tolerance,        MAX_CG_STEPS};
        OTR_TRY(otr_cg_solve(&cg, system->rhs, step, work->residual));
    }
    settle_null_space(work, step);
    return OTREG_OK;
}

static otreg_status solve(workspace *work, double *step)
{
    const otr_newton_system *system = work->system;
    otr_callbacks *callbacks = system->hessian->callbacks;
    bool solved = false;
    if (otr_hessian_form_of(system->hessian) != OTR_HESSIAN_NEWTON_SOLVE) {
        OTR_TRY(solve_ourselves(work, step));
        solved = !otr_space_any(callbacks->space, !otr_vector_is_finite((size_t)work->n, step));
    } else if (callbacks->latest) {
        OTR_TRY(otr_callbacks_newton_solve(callbacks, system->alpha, system->laplacian->theta,
                                           system->rhs, step, &solved));
    }
    if (!solved || !descends(work, step)) {
        otr_vector_copy(work->n, system->rhs, step);
    }
    return OTREG_OK;
}

otreg_status otr_newton_system_solve(const otr_newton_system *system, double *step)
{
    int32_t n = system->laplacian->theta.n;
    workspace work = {.system = system, .n = n};
    OTR_TRY(otr_allocate_vectors(system->laplacian->space, "the Newton system", 3,
                                 (double **[]){&work.residual, &work.scratch, &work.sums}));
    work.component = OTR_ALLOCATE(int32_t, n);
    otreg_status status = otr_space_agree(
        system->laplacian->space, work.component ? OTREG_OK : OTR_NO_MEMORY("the Newton system"));
    if (status == OTREG_OK) {
        status = solve(&work, step);
    }
    free(work.residual);
    free(work.component);
    return status;
}
