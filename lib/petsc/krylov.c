#include "petsc/krylov.h"

#include "petsc/matrix.h"

#include <float.h>
#include <math.h>
#include <petscksp.h>
#include <stdlib.h>

enum {
    MAX_ITERATIONS = 1000,
    COARSE_SIZE =
        1000 /* up to which a factorisation takes less time than the messages of a cycle */
};
/* Aggregates must not reach across the weak edges of uneven cells. */
#define STRENGTH_THRESHOLD 0.02

struct otr_krylov {
    KSP ksp;
    Vec b, x;
    double unit;
    int32_t n;
    bool pinned[];
};

/* The matrix is scale * rows + diag(shift), over `unit`, so that PETSc sees no extreme numbers. */
typedef struct shifted {
    double scale, unit;
    const double *shift, *ghost_shift;
} shifted;

static double shift_at(const shifted *matrix, int32_t column)
{
    return !matrix->shift ? 0 : column >= 0 ? matrix->shift[column] : matrix->ghost_shift[~column];
}

static double shifted_entry(const void *context, int32_t row, int32_t column, double value)
{
    const shifted *matrix = context;
    if (shift_at(matrix, row) == INFINITY || shift_at(matrix, column) == INFINITY) {
        return row == column;
    }
    return (matrix->scale * value + (row == column ? shift_at(matrix, row) : 0)) / matrix->unit;
}

/* Sets the unit to the largest part of the diagonal that is not the shift's. False unless the
 * diagonal is positive. */
static bool find_unit(otr_communicator *self, otr_csr own, shifted *matrix)
{
    double largest[] = {0, 0};
    for (int32_t i = 0; i < own.n; i++) {
        int32_t k = own.row_start[i];
        while (own.columns[k] != i) {
            k++;
        }
        double diagonal = matrix->scale * own.values[k];
        largest[0] = fmax(largest[0], diagonal);
        largest[1] += !(diagonal + shift_at(matrix, i) > 0);
    }
    self->table->reduce(self, OTR_MAX, 2, largest);
    matrix->unit = largest[0] > 0 ? largest[0] : 1;
    return largest[1] == 0;
}

static PetscErrorCode set_up(MPI_Comm comm, Mat matrix, otr_krylov *krylov)
{
    PC pc;
    PetscInt size;
    PetscFunctionBeginUser;
    PetscCall(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
    PetscCall(MatCreateVecs(matrix, &krylov->x, &krylov->b));
    PetscCall(KSPCreate(comm, &krylov->ksp));
    PetscCall(KSPSetOptionsPrefix(krylov->ksp, "otreg_"));
    PetscCall(KSPSetOperators(krylov->ksp, matrix, matrix));
    PetscCall(KSPSetType(krylov->ksp, KSPCG));
    PetscCall(KSPSetTolerances(krylov->ksp, PETSC_DEFAULT, 0, PETSC_DEFAULT, MAX_ITERATIONS));
    PetscCall(KSPGetPC(krylov->ksp, &pc));
    PetscCall(MatGetSize(matrix, &size, NULL));
    PetscCall(PCSetType(pc, size > COARSE_SIZE ? PCGAMG : PCREDUNDANT));
    PetscCall(PCGAMGSetCoarseEqLim(pc, COARSE_SIZE));
    PetscCall(PCGAMGSetThreshold(pc, (PetscReal[]){STRENGTH_THRESHOLD}, 1));
    PetscCall(KSPSetFromOptions(krylov->ksp));
    PetscCall(KSPSetUp(krylov->ksp));
    PetscFunctionReturn(0);
}

static otreg_status prepare(otr_ranks *ranks, const otr_matrix_rows *rows, const shifted *entries,
                            otr_krylov *krylov)
{
    krylov->n = rows->own.n;
    krylov->unit = entries->unit;
    for (int32_t i = 0; i < krylov->n; i++) {
        krylov->pinned[i] = shift_at(entries, i) == INFINITY;
    }
    Mat matrix;
    otreg_status status = otr_matrix_create(ranks, rows, shifted_entry, entries, &matrix);
    if (status != OTREG_OK) {
        return status;
    }
    OTR_QUIETLY(ranks, set_up(ranks->comm, matrix, krylov));
    OTR_QUIETLY(ranks, MatDestroy(&matrix));
    return otr_ranks_agree(&ranks->common, OTREG_OK);
}

otreg_status otr_krylov_create(otr_communicator *self, const otr_matrix_rows *rows, double scale,
                               const double *shift, const double *ghost_shift, otr_krylov **krylov)
{
    *krylov = NULL;
    shifted entries = {scale, 1, shift, ghost_shift};
    if (!find_unit(self, rows->own, &entries)) {
        return OTREG_OK;
    }
    otr_krylov *made = calloc(1, sizeof *made + (size_t)rows->own.n * sizeof(bool));
    OTR_QUIETLY(otr_as_ranks(self), made ? 0 : PETSC_ERR_MEM);
    otreg_status status = otr_ranks_agree(self, OTREG_OK);
    if (made && status == OTREG_OK) {
        status = prepare(otr_as_ranks(self), rows, &entries, made);
    }
    if (status != OTREG_OK) {
        otr_krylov_destroy(made);
        return status;
    }
    *krylov = made;
    return OTREG_OK;
}

/* For b over `size`. */
static PetscErrorCode solve(otr_krylov *krylov, const double *b, double size, double tolerance,
                            double *x, bool *solved)
{
    PetscScalar *values;
    KSPConvergedReason reason;
    PetscFunctionBeginUser;
    PetscCall(VecGetArray(krylov->b, &values));
    for (int32_t i = 0; i < krylov->n; i++) {
        values[i] = krylov->pinned[i] ? 0 : b[i] / size;
    }
    PetscCall(VecRestoreArray(krylov->b, &values));
    PetscReal absolute, divergence;
    PetscInt n_iterations;
    PetscCall(KSPGetTolerances(krylov->ksp, NULL, &absolute, &divergence, &n_iterations));
    PetscCall(KSPSetTolerances(krylov->ksp, tolerance, absolute, divergence, n_iterations));
    PetscCall(KSPSolve(krylov->ksp, krylov->b, krylov->x));
    PetscCall(KSPGetConvergedReason(krylov->ksp, &reason));
    PetscCall(VecGetArray(krylov->x, &values));
    for (int32_t i = 0; i < krylov->n; i++) {
        x[i] = krylov->pinned[i] ? 0 : values[i] * (size / krylov->unit);
    }
    PetscCall(VecRestoreArray(krylov->x, &values));
    *solved = reason > 0;
    PetscFunctionReturn(0);
}

otreg_status otr_krylov_solve(otr_communicator *self, otr_krylov *krylov, const double *b,
                              double tolerance, double *x, bool *solved)
{
    double size = 0;
    for (int32_t i = 0; i < krylov->n; i++) {
        size = krylov->pinned[i] ? size : isnan(b[i]) ? INFINITY : fmax(size, fabs(b[i]));
    }
    self->table->reduce(self, OTR_MAX, 1, &size);
    *solved = false;
    /* The KSP measures the error by the largest entries of x, and a stiff barrier depends on the
     * smallest. With the tolerance squared it takes the steps that it takes with a factorisation.
     */
    if (size < INFINITY) {
        OTR_QUIETLY(otr_as_ranks(self),
                    solve(krylov, b, size > 0 ? size : 1,
                          fmin(fmax(tolerance * tolerance, DBL_EPSILON), 0.5), x, solved));
    }
    return otr_ranks_agree(self, OTREG_OK);
}

void otr_krylov_destroy(otr_krylov *krylov)
{
    if (krylov && otr_petsc_is_running()) {
        OTR_QUIETLY(NULL, KSPDestroy(&krylov->ksp));
        OTR_QUIETLY(NULL, VecDestroy(&krylov->b));
        OTR_QUIETLY(NULL, VecDestroy(&krylov->x));
    }
    free(krylov);
}
