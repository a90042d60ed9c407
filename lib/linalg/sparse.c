/* Conjugate gradients, preconditioned by one of two factors. With the exact one they take a single
 * step, or a few more where rounding has spoiled it. */
#include "linalg/sparse.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/scalar.h"
#include "linalg/approximate_cholesky.h"
#include "linalg/cholesky.h"
#include "linalg/vector.h"

#include <float.h>
#include <math.h>

enum {
    /* Above this size an M-matrix is cheaper to iterate on than to factorise exactly. */
    MAX_EXACT_SIZE = 20000,
    MAX_ITERATIONS = 5000
};

struct otr_sparse {
    otr_communicator *communicator; /* across ranks, where its `krylov` does all the work */
    otr_krylov *krylov;
    otr_sddm sddm;
    otr_cholesky *exact; /* one of the two is set */
    otr_approximate_cholesky *approximate;
    double *x, *residual, *direction, *work;
    double length, momentum; /* of the step in hand */
    double *sums;            /* one for each block */
};

static otreg_status factorise(otr_sparse *system)
{
    const otr_sddm *sddm = &system->sddm;
#if OTR_HAVE_CHOLMOD
    if (!sddm->is_m_matrix) {
        return otr_cholesky_create(sddm, &system->exact);
    }
    if (sddm->n <= MAX_EXACT_SIZE) {
        OTR_TRY(otr_cholesky_create(sddm, &system->exact));
        /* If not, it is singular or has very weak edges; the approximate factor can tell which. */
        if (system->exact && otr_cholesky_is_accurate(system->exact, sddm)) {
            return OTREG_OK;
        }
        otr_cholesky_destroy(system->exact);
        system->exact = NULL;
    }
#endif
    return otr_approximate_cholesky_create(sddm, &system->approximate);
}

static otreg_status prepare(otr_sparse *system, otr_csr matrix, double scale, const double *shift,
                            int32_t threads)
{
    OTR_TRY(otr_sddm_init(&system->sddm, matrix, scale, shift, threads));
    OTR_TRY(factorise(system));
    system->residual = OTR_ALLOCATE(double, matrix.n);
    system->direction = OTR_ALLOCATE(double, matrix.n);
    system->work = OTR_ALLOCATE(double, matrix.n);
    system->sums = OTR_ALLOCATE(double, otr_block_count(matrix.n, OTR_SDDM_BLOCK));
    if (!system->residual || !system->direction || !system->work || !system->sums) {
        return OTR_NO_MEMORY("a sparse solve");
    }
    return OTREG_OK;
}

otreg_status otr_sparse_create(otr_csr matrix, double scale, const double *shift, int32_t threads,
                               otr_sparse **system)
{
    *system = OTR_ALLOCATE_ZEROED(otr_sparse, 1);
    if (!*system) {
        return OTR_NO_MEMORY("a sparse system");
    }
    otreg_status status = prepare(*system, matrix, scale, shift, threads);
    if (status != OTREG_OK || !((*system)->exact || (*system)->approximate)) {
        otr_sparse_destroy(*system);
        *system = NULL;
    }
    return status;
}

otreg_status otr_sparse_create_across(otr_communicator *communicator, const otr_matrix_rows *rows,
                                      double scale, const double *shift, const double *ghost_shift,
                                      otr_sparse **system)
{
    otr_sparse *made = OTR_ALLOCATE_ZEROED(otr_sparse, 1);
    otreg_status status = communicator->table->agree(
        communicator, made ? OTREG_OK : OTR_NO_MEMORY("a sparse system"));
    if (made && status == OTREG_OK) {
        made->communicator = communicator;
        status = communicator->table->create_krylov(communicator, rows, scale, shift, ghost_shift,
                                                    &made->krylov);
    }
    *system = made && made->krylov ? made : NULL;
    if (!*system) {
        free(made);
    }
    return status;
}

otreg_status otr_sparse_replace_matrix(otr_sparse *system, otr_csr matrix, double scale,
                                       const double *shift)
{
    otr_sddm_release(&system->sddm);
    return otr_sddm_init(&system->sddm, matrix, scale, shift, system->sddm.threads);
}

static otreg_status precondition(otr_sparse *system, double *x)
{
#if OTR_HAVE_CHOLMOD
    if (system->exact) {
        return otr_cholesky_solve(system->exact, x);
    }
#endif
    otr_approximate_cholesky_solve(system->approximate, x);
    return OTREG_OK;
}

static void sum_energy(void *context, otr_block block)
{
    const otr_sparse *system = context;
    system->sums[block.index] = otr_vector_dot(
        block.end - block.begin, system->residual + block.begin, system->work + block.begin);
}

/* As Jacobi's preconditioner sees it, without the far field of a smooth residual. */
static void sum_local_energy(void *context, otr_block block)
{
    const otr_sparse *system = context;
    double sum = 0;
    for (int32_t i = block.begin; i < block.end; i++) {
        sum += system->residual[i] * (system->residual[i] / system->sddm.diagonal[i]);
    }
    system->sums[block.index] = sum;
}

static void turn_direction(void *context, otr_block block)
{
    const otr_sparse *system = context;
    double *direction = system->direction + block.begin;
    otr_vector_sum(block.end - block.begin, system->work + block.begin, system->momentum, direction,
                   direction);
}

static void sum_curvature(void *context, otr_block block)
{
    const otr_sparse *system = context;
    otr_sddm_multiply(&system->sddm, block.begin, block.end, system->direction, system->work);
    system->sums[block.index] = otr_vector_dot(
        block.end - block.begin, system->direction + block.begin, system->work + block.begin);
}

/* Leaves a copy of the residual for the preconditioner. */
static void advance(void *context, otr_block block)
{
    const otr_sparse *system = context;
    for (int32_t i = block.begin; i < block.end; i++) {
        system->x[i] += system->length * system->direction[i];
        system->residual[i] -= system->length * system->work[i];
        system->work[i] = system->residual[i];
    }
}

static void run_blocks(otr_sparse *system, otr_block_fn run)
{
    otr_for_blocks(system->sddm.threads, system->sddm.n, OTR_SDDM_BLOCK, run, system);
}

static double sum_blocks(otr_sparse *system, otr_block_fn run)
{
    run_blocks(system, run);
    double sum = 0;
    for (int32_t k = 0; k < otr_block_count(system->sddm.n, OTR_SDDM_BLOCK); k++) {
        sum += system->sums[k];
    }
    return sum;
}

/* From x = 0, with the right-hand side in the residual. Progress is measured by the energy: across
 * a strong edge, the rounding of x alone may leave a large residual. */
static otreg_status iterate(otr_sparse *system, double tolerance, bool *solved)
{
    double goal = 0;
    double last_energy = INFINITY;
    otr_vector_zero(system->sddm.n, system->direction);
    otr_vector_copy(system->sddm.n, system->residual, system->work);
    for (int32_t k = 0; k < MAX_ITERATIONS; k++) {
        OTR_TRY(precondition(system, system->work));
        double energy = sum_blocks(system, sum_energy);
        if (k > 0 && energy <= goal) {
            *solved = true;
            break;
        }
        if (k == 0) {
            double scale = otr_min(sum_blocks(system, sum_local_energy), energy);
            goal = otr_max(tolerance * tolerance * scale, DBL_EPSILON * DBL_EPSILON * energy);
        }
        system->momentum = energy / last_energy;
        run_blocks(system, turn_direction);
        system->length = energy / sum_blocks(system, sum_curvature);
        if (!(system->length > 0 && system->length < INFINITY)) {
            break;
        }
        run_blocks(system, advance);
        last_energy = energy;
    }
    return OTREG_OK;
}

otreg_status otr_sparse_solve(otr_sparse *system, const double *b, double tolerance, double *x,
                              bool *solved)
{
    if (system->krylov) {
        return system->communicator->table->solve(system->communicator, system->krylov, b,
                                                  tolerance, x, solved);
    }
    int32_t n = system->sddm.n;
    double *residual = system->residual;
    for (int32_t i = 0; i < n; i++) {
        residual[i] = system->sddm.pinned[i] ? 0 : b[i];
    }
    otr_vector_zero(n, x);
    system->x = x;
    double largest = otr_vector_max_norm(n, residual);
    *solved = largest == 0 && otr_vector_is_finite((size_t)n, residual);
    if (*solved) {
        return OTREG_OK;
    }
    /* Scaled, so that its squares neither overflow nor vanish in any units. */
    for (int32_t i = 0; i < n; i++) {
        residual[i] /= largest;
    }
    OTR_TRY(iterate(system, tolerance, solved));
    otr_vector_scale(n, largest, x);
    return OTREG_OK;
}

void otr_sparse_destroy(otr_sparse *system)
{
    if (!system) {
        return;
    }
    if (system->krylov) {
        system->communicator->table->destroy_krylov(system->krylov);
    }
#if OTR_HAVE_CHOLMOD
    otr_cholesky_destroy(system->exact);
#endif
    otr_approximate_cholesky_destroy(system->approximate);
    otr_sddm_release(&system->sddm);
    free(system->residual);
    free(system->direction);
    free(system->work);
    free(system->sums);
    free(system);
}
