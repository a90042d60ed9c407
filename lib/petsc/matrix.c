#include "petsc/matrix.h"

#include <stdlib.h>

_Static_assert(sizeof(PetscScalar) == sizeof(double) && sizeof(PetscReal) == sizeof(double),
               "PETSc must be built for real numbers in double precision");

/* This rank's rows, with global columns. */
typedef struct rows_copy {
    const otr_matrix_rows *from;
    otr_entry_fn change;
    const void *context;
    PetscInt *start, *columns, n;
    PetscScalar *values;
} rows_copy;

static void put(rows_copy *copy, int32_t row, int32_t column, double value)
{
    value = copy->change ? copy->change(copy->context, row, column, value) : value;
    if (value != 0 || row == column || !copy->change) {
        int64_t number =
            column >= 0 ? copy->from->first + column : copy->from->ghost_number[~column];
        copy->columns[copy->n] = (PetscInt)number;
        copy->values[copy->n++] = value;
    }
}

static void put_ghosts(rows_copy *copy, int32_t row, int64_t end, size_t *next)
{
    const otr_matrix_rows *from = copy->from;
    for (; *next < from->n_ghost_entries && from->ghost_entries[*next].row == row &&
           from->ghost_number[from->ghost_entries[*next].ghost] < end;
         ++*next) {
        put(copy, row, ~from->ghost_entries[*next].ghost, from->ghost_entries[*next].value);
    }
}

static PetscErrorCode copy_rows(rows_copy *copy)
{
    const otr_csr own = copy->from->own;
    size_t n_entries = (size_t)own.row_start[own.n] + copy->from->n_ghost_entries, next = 0;
    if (copy->from->first + own.n > PETSC_MAX_INT || n_entries > PETSC_MAX_INT) {
        return PETSC_ERR_INT_OVERFLOW;
    }
    copy->start = calloc((size_t)own.n + 1, sizeof *copy->start);
    copy->columns = calloc(n_entries + 1, sizeof *copy->columns);
    copy->values = calloc(n_entries + 1, sizeof *copy->values);
    if (!copy->start || !copy->columns || !copy->values) {
        return PETSC_ERR_MEM;
    }
    for (int32_t i = 0; i < own.n; i++) {
        put_ghosts(copy, i, copy->from->first, &next);
        for (int32_t k = own.row_start[i]; k < own.row_start[i + 1]; k++) {
            put(copy, i, own.columns[k], own.values[k]);
        }
        put_ghosts(copy, i, INT64_MAX, &next);
        copy->start[i + 1] = copy->n;
    }
    return 0;
}

static PetscErrorCode assemble(MPI_Comm comm, const rows_copy *copy, Mat *matrix)
{
    PetscInt n = copy->from->own.n;
    PetscFunctionBeginUser;
    PetscCall(MatCreate(comm, matrix));
    PetscCall(MatSetSizes(*matrix, n, n, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetType(*matrix, MATAIJ));
    PetscCall(MatSeqAIJSetPreallocationCSR(*matrix, copy->start, copy->columns, copy->values));
    PetscCall(MatMPIAIJSetPreallocationCSR(*matrix, copy->start, copy->columns, copy->values));
    PetscCall(MatSetOption(*matrix, MAT_SYMMETRIC, PETSC_TRUE));
    PetscFunctionReturn(0);
}

otreg_status otr_matrix_create(otr_ranks *ranks, const otr_matrix_rows *rows, otr_entry_fn change,
                               const void *context, Mat *matrix)
{
    *matrix = NULL;
    rows_copy copy = {.from = rows, .change = change, .context = context};
    OTR_QUIETLY(ranks, copy_rows(&copy));
    otreg_status status = otr_ranks_agree(&ranks->common, OTREG_OK);
    if (status == OTREG_OK) {
        OTR_QUIETLY(ranks, assemble(ranks->comm, &copy, matrix));
        status = otr_ranks_agree(&ranks->common, OTREG_OK);
    }
    if (status != OTREG_OK) {
        OTR_QUIETLY(NULL, MatDestroy(matrix));
    }
    free(copy.start);
    free(copy.columns);
    free(copy.values);
    return status;
}
