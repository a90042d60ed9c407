/* The Newton system for a dense Hessian. Only the coupled cells take part: L is 0 elsewhere. */
#include "solver/newton/system.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

/* Column j of I + H L / alpha, in the coupled rows. */
static void form_column(const otr_newton_system *system, int32_t place, double *column)
{
    otr_csr theta = system->laplacian->theta;
    otr_rows coupled = system->laplacian->coupled;
    int32_t j = coupled.index[place];
    otr_vector_zero(coupled.n, column);
    for (int32_t entry = theta.row_start[j]; entry < theta.row_start[j + 1]; entry++) {
        const double *h = system->hessian->values + (size_t)theta.columns[entry] * (size_t)theta.n;
        double factor = -theta.values[entry] / system->alpha;
        for (int32_t row = 0; row < coupled.n; row++) {
            column[row] += factor * h[coupled.index[row]];
        }
    }
    column[place] += 1;
}

static bool solve(const otr_newton_system *system, double *matrix, int64_t *pivots, double *step)
{
    otr_rows coupled = system->laplacian->coupled;
    size_t m = (size_t)coupled.n;
    double *b = matrix + m * m;
    for (int32_t place = 0; place < coupled.n; place++) {
        form_column(system, place, matrix + (size_t)place * m);
        b[place] = system->rhs[coupled.index[place]];
    }
    bool solved = otr_dense_solve(coupled.n, matrix, pivots, b);
    otr_vector_zero(system->laplacian->theta.n, step);
    for (int32_t place = 0; place < coupled.n; place++) {
        step[coupled.index[place]] = b[place];
    }
    return solved;
}

otreg_status otr_newton_solve_dense(const otr_newton_system *system, double *step, bool *solved)
{
    size_t m = (size_t)system->laplacian->coupled.n;
    double *matrix = OTR_ALLOCATE(double, (m + 1) * m);
    int64_t *pivots = OTR_ALLOCATE(int64_t, m);
    bool allocated = matrix && pivots;
    *solved = allocated && solve(system, matrix, pivots, step);
    free(matrix);
    free(pivots);
    return allocated ? OTREG_OK : OTR_NO_MEMORY("the dense Newton system");
}
