/* Conjugate gradients, preconditioned by one of two factors. With the exact one they take a single
 * step, or a few more where rounding has spoiled it. */
#include "linalg/sparse.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/approximate_cholesky.h"
#include "linalg/cholesky.h"
#include "linalg/union_find.h"
#include "linalg/vector.h"

#include <float.h>
#include <math.h>

enum {
    /* Above this size an M-matrix is cheaper to iterate on than to factorise exactly. */
    MAX_EXACT_SIZE = 20000,
    MAX_ITERATIONS = 5000
};

struct otr_sparse {
    otr_sddm sddm;
    otr_cholesky *exact; /* one of the two is set */
    otr_approximate_cholesky *approximate;
    double *residual, *direction, *work;
};

int32_t otr_csr_components(otr_csr matrix, int32_t *component)
{
    otr_sets_init(matrix.n, component);
    for (int32_t i = 0; i < matrix.n; i++) {
        for (int32_t k = matrix.row_start[i]; k < matrix.row_start[i + 1]; k++) {
            if (matrix.values[k] != 0) {
                otr_sets_unite(component, i, matrix.columns[k]);
            }
        }
    }
    return otr_sets_number(matrix.n, component);
}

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

static otreg_status prepare(otr_sparse *system, otr_csr matrix, double scale, const double *shift)
{
    OTR_TRY(otr_sddm_init(&system->sddm, matrix, scale, shift));
    OTR_TRY(factorise(system));
    system->residual = OTR_ALLOCATE(double, matrix.n);
    system->direction = OTR_ALLOCATE(double, matrix.n);
    system->work = OTR_ALLOCATE(double, matrix.n);
    if (!system->residual || !system->direction || !system->work) {
        return OTR_NO_MEMORY("a sparse solve");
    }
    return OTREG_OK;
}

otreg_status otr_sparse_create(otr_csr matrix, double scale, const double *shift,
                               otr_sparse **system)
{
    *system = OTR_ALLOCATE_ZEROED(otr_sparse, 1);
    if (!*system) {
        return OTR_NO_MEMORY("a sparse system");
    }
    otreg_status status = prepare(*system, matrix, scale, shift);
    if (status != OTREG_OK || !((*system)->exact || (*system)->approximate)) {
        otr_sparse_destroy(*system);
        *system = NULL;
    }
    return status;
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

/* From x = 0, with the right-hand side in the residual. Progress is measured by the energy: across
 * a strong edge, the rounding of x alone may leave a large residual. */
static otreg_status iterate(otr_sparse *system, double tolerance, double *x, bool *solved)
{
    int32_t n = system->sddm.n;
    double *residual = system->residual;
    double *direction = system->direction;
    double *work = system->work;
    double goal = 0;
    double last_energy = INFINITY;
    otr_vector_zero(n, direction);
    for (int32_t k = 0; k < MAX_ITERATIONS; k++) {
        otr_vector_copy(n, residual, work);
        OTR_TRY(precondition(system, work));
        double energy = otr_vector_dot(n, residual, work);
        if (k > 0 && energy <= goal) {
            *solved = true;
            break;
        }
        goal = k > 0 ? goal : tolerance * tolerance * energy;
        otr_vector_sum(n, work, energy / last_energy, direction, direction);
        otr_sddm_multiply(&system->sddm, direction, work);
        double length = energy / otr_vector_dot(n, direction, work);
        if (!(length > 0 && length < INFINITY)) {
            break;
        }
        otr_vector_add(n, length, direction, x);
        otr_vector_add(n, -length, work, residual);
        last_energy = energy;
    }
    return OTREG_OK;
}

otreg_status otr_sparse_solve(otr_sparse *system, const double *b, double tolerance, double *x,
                              bool *solved)
{
    int32_t n = system->sddm.n;
    double *residual = system->residual;
    for (int32_t i = 0; i < n; i++) {
        residual[i] = system->sddm.pinned[i] ? 0 : b[i];
    }
    otr_vector_zero(n, x);
    double largest = otr_vector_max_norm(n, residual);
    *solved = largest == 0 && otr_vector_is_finite((size_t)n, residual);
    if (*solved) {
        return OTREG_OK;
    }
    /* Scaled, so that its squares neither overflow nor vanish in any units. */
    for (int32_t i = 0; i < n; i++) {
        residual[i] /= largest;
    }
    OTR_TRY(iterate(system, fmax(tolerance, DBL_EPSILON), x, solved));
    otr_vector_scale(n, largest, x);
    return OTREG_OK;
}

void otr_sparse_destroy(otr_sparse *system)
{
    if (!system) {
        return;
    }
#if OTR_HAVE_CHOLMOD
    otr_cholesky_destroy(system->exact);
#endif
    otr_approximate_cholesky_destroy(system->approximate);
    otr_sddm_release(&system->sddm);
    free(system->residual);
    free(system->direction);
    free(system->work);
    free(system);
}
