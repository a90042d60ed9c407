/* The Newton system for a diagonal or a sparse Hessian, made symmetric. */
#include "solver/newton/system.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "linalg/work_vectors.h"

#include <math.h>

static const double sparse_tolerance = 1e-10;

/* A cell with very many neighbours fills L H L. Past this many entries a row, CG does better. */
enum { MAX_MEAN_ROW = 1000 };

/* Solves for L rhs, with 0 in the pinned rows, and destroys the system, which may be NULL. */
static otreg_status solve_once(const otr_newton_system *system, otr_sparse *sparse, double *x,
                               bool *solved)
{
    *solved = false;
    if (!sparse) {
        return OTREG_OK;
    }
    otr_laplacian_apply(system->laplacian, 1, system->rhs, x);
    otreg_status status = otr_sparse_solve(sparse, x, sparse_tolerance, x, solved);
    otr_sparse_destroy(sparse);
    return status;
}

/* With H = diag(d), the step is rhs - x, where (L + alpha / d) x = L rhs. */
otreg_status otr_newton_solve_diagonal(const otr_newton_system *system, double *step, bool *solved)
{
    otr_csr theta = system->laplacian->theta;
    const double *d = system->hessian->values;
    *solved = false;
    const otr_site_space *space = system->laplacian->space;
    bool is_concave = false;
    for (int32_t i = 0; i < theta.n; i++) {
        is_concave |= d[i] < 0;
    }
    if (otr_space_any(space, is_concave)) {
        return OTREG_OK;
    }
    double *shift = NULL;
    OTR_TRY(otr_allocate_vectors(space, "the diagonal Newton system", 1, (double **[]){&shift}));
    for (int32_t i = 0; i < theta.n; i++) {
        shift[i] = d[i] > 0 ? system->alpha / d[i] : INFINITY;
    }
    otr_sparse *sparse = NULL;
    otreg_status status = otr_laplacian_prepare(system->laplacian, 1, shift, &sparse);
    if (status == OTREG_OK) {
        status = solve_once(system, sparse, step, solved);
    }
    free(shift);
    if (*solved) {
        otr_vector_sum(theta.n, system->rhs, -1, step, step);
    }
    return status;
}

/* A sparse row that is being summed. */
typedef struct row_sum {
    double *value;   /* one per column */
    int32_t *listed; /* whether a column is among the following */
    int32_t *columns;
    int32_t length;
} row_sum;

static void add_row(row_sum *sum, double factor, otr_csr matrix, int32_t i)
{
    for (int32_t entry = matrix.row_start[i]; entry < matrix.row_start[i + 1]; entry++) {
        int32_t j = matrix.columns[entry];
        if (!sum->listed[j]) {
            sum->listed[j] = true;
            sum->value[j] = 0;
            sum->columns[sum->length++] = j;
        }
        sum->value[j] += factor * matrix.values[entry];
    }
}

static void clear(row_sum *sum)
{
    while (sum->length > 0) {
        sum->listed[sum->columns[--sum->length]] = false;
    }
}

/* L + L H L / alpha, as it is being formed. */
typedef struct product {
    row_sum theta_h, row;
    int32_t *row_start, *columns;
    double *values;
    size_t column_capacity, value_capacity;
} product;

static void sum_row(const otr_newton_system *system, product *p, int32_t i)
{
    otr_csr theta = system->laplacian->theta;
    for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
        add_row(&p->theta_h, theta.values[entry], otr_hessian_csr(system->hessian),
                theta.columns[entry]);
    }
    add_row(&p->row, -1, theta, i);
    for (int32_t place = 0; place < p->theta_h.length; place++) {
        int32_t j = p->theta_h.columns[place];
        add_row(&p->row, p->theta_h.value[j] / system->alpha, theta, j);
    }
    clear(&p->theta_h);
}

static otreg_status form(const otr_newton_system *system, product *p, bool *formed)
{
    int32_t n = system->laplacian->theta.n;
    double limit = fmin((double)MAX_MEAN_ROW * n, INT32_MAX);
    for (int32_t i = 0; i < n; i++) {
        sum_row(system, p, i);
        size_t end = (size_t)p->row_start[i] + (size_t)p->row.length;
        if ((double)end > limit) {
            return OTREG_OK;
        }
        if (!OTR_RESERVE(p->columns, p->column_capacity, end + 1) ||
            !OTR_RESERVE(p->values, p->value_capacity, end + 1)) {
            return OTR_NO_MEMORY("the sparse Newton system");
        }
        for (int32_t place = 0; place < p->row.length; place++) {
            p->columns[p->row_start[i] + place] = p->row.columns[place];
            p->values[p->row_start[i] + place] = p->row.value[p->row.columns[place]];
        }
        p->row_start[i + 1] = (int32_t)end;
        clear(&p->row);
    }
    *formed = true;
    return OTREG_OK;
}

/* The matrix shares the null space of L: one cell of each connected component is held at 0. */
static void pin_components(otr_csr theta, int32_t *component, double *shift)
{
    otr_csr_components(theta, component);
    int32_t n_pinned = 0;
    for (int32_t i = 0; i < theta.n; i++) {
        shift[i] = component[i] == n_pinned ? INFINITY : 0;
        n_pinned += component[i] == n_pinned;
    }
}

static otreg_status form_and_solve(const otr_newton_system *system, int32_t *indices, double *reals,
                                   double *step, bool *solved)
{
    otr_csr theta = system->laplacian->theta;
    size_t n = (size_t)theta.n;
    product p = {.theta_h = {reals, indices, indices + n, 0},
                 .row = {reals + n, indices + 2 * n, indices + 3 * n, 0},
                 .row_start = indices + 4 * n};
    bool formed = false;
    otreg_status status = form(system, &p, &formed);
    if (formed) {
        pin_components(theta, indices, reals);
        otr_csr matrix = {theta.n, p.row_start, p.columns, p.values};
        otr_sparse *sparse = NULL;
        status = otr_sparse_create(matrix, 1, reals, 1, &sparse);
        status = status == OTREG_OK ? solve_once(system, sparse, step, solved) : status;
    }
    free(p.columns);
    free(p.values);
    return status;
}

/* Multiplied by L, the system is (L + L H L / alpha) step = L rhs. */
otreg_status otr_newton_solve_sparse(const otr_newton_system *system, double *step, bool *solved)
{
    size_t n = (size_t)system->laplacian->theta.n;
    int32_t *indices = OTR_ALLOCATE_ZEROED(int32_t, 5 * n + 1);
    double *reals = OTR_ALLOCATE(double, 2 * n);
    *solved = false;
    otreg_status status = indices && reals ? form_and_solve(system, indices, reals, step, solved)
                                           : OTR_NO_MEMORY("the sparse Newton system");
    free(indices);
    free(reals);
    return status;
}
