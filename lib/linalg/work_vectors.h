/* Several vectors on the site space, in one allocation. */
#ifndef OTR_LINALG_WORK_VECTORS_H
#define OTR_LINALG_WORK_VECTORS_H

#include "base/error.h"
#include "base/memory.h"
#include "linalg/site_space.h"

/* Zeroed; free() of the first releases all. It succeeds on every rank, or leaves NULL on each. */
static inline otreg_status otr_allocate_vectors(const otr_site_space *space, const char *purpose,
                                                int count, double **const vectors[])
{
    size_t n = (size_t)space->n;
    double *memory = OTR_ALLOCATE_ZEROED(double, (size_t)count *n);
    otreg_status status = otr_space_agree(space, memory ? OTREG_OK : OTR_NO_MEMORY(purpose));
    if (status != OTREG_OK) {
        free(memory);
        *vectors[0] = NULL;
        return status;
    }
    for (int j = 0; j < count; j++) {
        *vectors[j] = memory + (size_t)j * n;
    }
    return OTREG_OK;
}

#endif
