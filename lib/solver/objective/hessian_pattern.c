/* The pattern of a sparse Hessian, as the caller hands it in. */
#include "solver/objective/hessian.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

static otreg_status check_row_starts(int32_t n, const int32_t *row_start)
{
    if (row_start[0] != 0) {
        return OTR_REFUSE("row_start[0] is %d, but must be 0", row_start[0]);
    }
    for (int32_t i = 0; i < n; i++) {
        if (row_start[i + 1] < row_start[i] || row_start[i + 1] - row_start[i] > n) {
            return OTR_REFUSE("row_start[%d] is %d after %d, but a row has from 0 to %d entries",
                              i + 1, row_start[i + 1], row_start[i], n);
        }
    }
    return OTREG_OK;
}

static otreg_status check_row(otr_csr pattern, int32_t i)
{
    int32_t least = 0;
    for (int32_t entry = pattern.row_start[i]; entry < pattern.row_start[i + 1]; entry++) {
        int32_t j = pattern.columns[entry];
        if (j < least || j >= pattern.n) {
            return OTR_REFUSE("columns[%d] is %d, but those of row %d must ascend within 0 to %d",
                              entry, j, i, pattern.n - 1);
        }
        least = j + 1;
    }
    return OTREG_OK;
}

static int compare_columns(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static otreg_status check_mirror_of_row(otr_csr pattern, int32_t i)
{
    for (int32_t entry = pattern.row_start[i]; entry < pattern.row_start[i + 1]; entry++) {
        int32_t j = pattern.columns[entry];
        size_t length = (size_t)(pattern.row_start[j + 1] - pattern.row_start[j]);
        if (!bsearch(&i, pattern.columns + pattern.row_start[j], length, sizeof i,
                     compare_columns)) {
            return OTR_REFUSE("columns[%d] is the entry (%d, %d), but (%d, %d) is missing: the "
                              "pattern must hold both triangles",
                              entry, i, j, j, i);
        }
    }
    return OTREG_OK;
}

static otreg_status check_pattern(otr_csr pattern)
{
    OTR_TRY(check_row_starts(pattern.n, pattern.row_start));
    for (int32_t i = 0; i < pattern.n; i++) {
        OTR_TRY(check_row(pattern, i));
    }
    for (int32_t i = 0; i < pattern.n; i++) {
        OTR_TRY(check_mirror_of_row(pattern, i));
    }
    return OTREG_OK;
}

otreg_status otr_hessian_set_pattern(otr_hessian *hessian, const int32_t *row_start,
                                     const int32_t *columns)
{
    OTR_REQUIRE(row_start);
    OTR_REQUIRE(columns);
    int32_t n = hessian->callbacks->space->n;
    OTR_TRY(check_pattern((otr_csr){n, row_start, columns, NULL}));
    size_t n_starts = (size_t)n + 1;
    size_t n_entries = (size_t)row_start[n];
    int32_t *pattern = OTR_ALLOCATE(int32_t, n_starts + n_entries);
    if (!pattern) {
        return OTR_NO_MEMORY("the Hessian's pattern");
    }
    memcpy(pattern, row_start, n_starts * sizeof *pattern);
    memcpy(pattern + n_starts, columns, n_entries * sizeof *pattern);
    free(hessian->pattern);
    hessian->pattern = pattern;
    hessian->n_values[OTR_HESSIAN_SPARSE] = n_entries;
    return OTREG_OK;
}
