#include "fem/sparse.h"

#include "fem/memory.h"

#include <stdlib.h>

#if __has_include(<umfpack.h>)
#include <umfpack.h>
#else
#include <suitesparse/umfpack.h>
#endif

entries entries_create(int32_t capacity)
{
    return (entries){.capacity = capacity,
                     .rows = allocate(capacity, sizeof(int32_t)),
                     .columns = allocate(capacity, sizeof(int32_t)),
                     .values = allocate(capacity, sizeof(double))};
}

void entries_add(entries *list, int32_t row, int32_t column, double value)
{
    if (value == 0) {
        return;
    }
    if (list->count == list->capacity) {
        die("a matrix has more than the %d entries it was made for", list->capacity);
    }
    list->rows[list->count] = row;
    list->columns[list->count] = column;
    list->values[list->count++] = value;
}

sparse sparse_from_entries(int32_t n, entries *list)
{
    sparse matrix = {.n = n,
                     .row_start = allocate(n + 1, sizeof(int32_t)),
                     .columns = allocate(list->count, sizeof(int32_t)),
                     .values = allocate(list->count, sizeof(double))};
    /* UMFPACK compresses columns, so it gets the transpose. */
    int status =
        umfpack_di_triplet_to_col(n, n, list->count, list->columns, list->rows, list->values,
                                  matrix.row_start, matrix.columns, matrix.values, NULL);
    if (status != UMFPACK_OK) {
        die("UMFPACK could not build a matrix of %d rows (status %d)", n, status);
    }
    free(list->rows);
    free(list->columns);
    free(list->values);
    *list = (entries){0};
    return matrix;
}

int32_t sparse_find(const sparse *matrix, int32_t row, int32_t column)
{
    int32_t k = matrix->row_start[row];
    while (matrix->columns[k] != column) {
        k++;
    }
    return k;
}

void sparse_multiply(const sparse *matrix, const double *x, double *y)
{
    for (int32_t i = 0; i < matrix->n; i++) {
        double sum = 0;
        for (int32_t k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++) {
            sum += matrix->values[k] * x[matrix->columns[k]];
        }
        y[i] = sum;
    }
}

void sparse_destroy(sparse *matrix)
{
    free(matrix->row_start);
    free(matrix->columns);
    free(matrix->values);
    *matrix = (sparse){0};
}
