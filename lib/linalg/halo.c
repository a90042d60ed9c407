#include "linalg/halo.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

static otreg_status allocate(otr_communicator *communicator, int64_t n_own, int32_t n,
                             const int64_t *numbers, otr_halo **halo)
{
    *halo = OTR_ALLOCATE(otr_halo, 1);
    if (!*halo) {
        return OTR_NO_MEMORY("the ghosts");
    }
    **halo = (otr_halo){otr_communicator_retain(communicator),
                        1,
                        n,
                        OTR_ALLOCATE(int64_t, n),
                        OTR_ALLOCATE_ZEROED(double, n),
                        OTR_ALLOCATE_ZEROED(double, n_own),
                        NULL};
    if (!(*halo)->number || !(*halo)->values || !(*halo)->scratch) {
        return OTR_NO_MEMORY("the ghosts");
    }
    for (int32_t k = 0; k < n; k++) {
        (*halo)->number[k] = numbers[k];
    }
    return OTREG_OK;
}

otreg_status otr_halo_create(otr_communicator *communicator, const int64_t *first, int32_t n,
                             const int64_t *numbers, otr_halo **halo)
{
    const otr_communicator_table *table = communicator->table;
    otreg_status own = allocate(
        communicator, first[communicator->rank + 1] - first[communicator->rank], n, numbers, halo);
    otreg_status status = table->agree(communicator, own);
    if (status == OTREG_OK && own == OTREG_OK) {
        status = table->create_scatter(communicator, first, n, numbers, &(*halo)->scatter);
    }
    if (status != OTREG_OK) {
        otr_halo_assign(halo, NULL);
    }
    return status;
}

void otr_halo_assign(otr_halo **holder, otr_halo *halo)
{
    otr_halo *old = *holder;
    *holder = halo;
    if (halo) {
        halo->references++;
    }
    if (old && --old->references == 0) {
        old->communicator->table->destroy_scatter(old->scatter);
        otr_communicator_release(old->communicator);
        free(old->number);
        free(old->values);
        free(old->scratch);
        free(old);
    }
}

const double *otr_halo_fetch(otr_halo *halo, const double *own)
{
    halo->communicator->table->scatter(halo->communicator, halo->scatter, own, halo->values);
    return halo->values;
}

int32_t otr_halo_find(const otr_halo *halo, int64_t number)
{
    int32_t low = 0, high = halo->n;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (halo->number[middle] < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < halo->n && halo->number[low] == number ? low : -1;
}

bool otr_ghost_columns_copy(otr_ghost_columns *copy, const otr_ghost_columns *ghost_columns)
{
    if (!OTR_RESERVE(copy->entries, copy->capacity, ghost_columns->n)) {
        return false;
    }
    if (ghost_columns->n > 0) {
        memcpy(copy->entries, ghost_columns->entries,
               ghost_columns->n * sizeof *ghost_columns->entries);
    }
    copy->n = ghost_columns->n;
    otr_halo_assign(&copy->halo, ghost_columns->halo);
    return true;
}

void otr_ghost_columns_release(otr_ghost_columns *ghost_columns)
{
    otr_halo_assign(&ghost_columns->halo, NULL);
    free(ghost_columns->entries);
    *ghost_columns = (otr_ghost_columns){0};
}
