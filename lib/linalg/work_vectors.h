/* Several vectors on the site space, in one allocation. */
#ifndef OTR_LINALG_WORK_VECTORS_H
#define OTR_LINALG_WORK_VECTORS_H

#include "base/error.h"
#include "base/memory.h"
#include "linalg/site_space.h"

/* So many vectors, zeroed, one after another. It succeeds on every rank, or leaves NULL on each. */
static inline otreg_status otr_allocate_block(const otr_site_space *space, const char *purpose,
                                              int count, double **block)
{
    *block = OTR_ALLOCATE_ZEROED(double, (size_t)count *(size_t)space->n);
    otreg_status status = otr_space_agree(space, *block ? OTREG_OK : OTR_NO_MEMORY(purpose));
    if (status != OTREG_OK) {
        free(*block);
        *block = NULL;
    }
    return status;
}

/* The same with a pointer to each; free() of the first releases all. */
static inline otreg_status otr_allocate_vectors(const otr_site_space *space, const char *purpose,
                                                int count, double **const vectors[])
{
    OTR_TRY(otr_allocate_block(space, purpose, count, vectors[0]));
    for (int j = 1; j < count; j++) {
        *vectors[j] = *vectors[0] + (size_t)j * (size_t)space->n;
    }
    return OTREG_OK;
}

#endif
