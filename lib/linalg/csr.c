#include "linalg/csr.h"

#include "linalg/union_find.h"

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
