/* Square sparse matrices, built from lists of entries. */
#ifndef EXAMPLES_FEM_SPARSE_H
#define EXAMPLES_FEM_SPARSE_H

#include <stdint.h>

/* CSR with sorted columns. */
typedef struct sparse {
    int32_t n;
    int32_t *row_start;
    int32_t *columns;
    double *values;
} sparse;

/* The entries of a matrix in the making, in any order. Repeated ones add up. */
typedef struct entries {
    int32_t count, capacity;
    int32_t *rows;
    int32_t *columns;
    double *values;
} entries;

entries entries_create(int32_t capacity);
/* Leaves zeros out: they would only cause fill in a factorisation. */
void entries_add(entries *list, int32_t row, int32_t column, double value);

/* Makes the n by n matrix, and frees the list. */
sparse sparse_from_entries(int32_t n, entries *list);
/* The index of an entry that the matrix has, in its columns and values. */
int32_t sparse_find(const sparse *matrix, int32_t row, int32_t column);
/* y = matrix x. */
void sparse_multiply(const sparse *matrix, const double *x, double *y);
void sparse_destroy(sparse *matrix);

#endif
