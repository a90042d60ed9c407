#include "linalg/site_space.h"

#include "base/error.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

otr_site_space otr_space_of(otr_communicator *communicator, int32_t n)
{
    otr_site_space space = {.n = n, .threads = 1, .communicator = communicator};
    space.n_global = (int64_t)otr_space_sum(&space, n);
    space.first = communicator ? communicator->table->sum_before(communicator, n) : 0;
    return space;
}

/* As a sum with zeros, which is exact. */
otreg_status otr_space_gather(const otr_site_space *space, int32_t width, const void *own,
                              void *all_address)
{
    int64_t count = width * space->n_global;
    double *all = count <= INT32_MAX ? OTR_ALLOCATE_ZEROED(double, count) : NULL;
    memcpy(all_address, &all, sizeof all);
    OTR_TRY(otr_space_agree(space, all ? OTREG_OK : OTR_NO_MEMORY("what the ranks share")));
    if (space->n > 0) {
        memcpy(all + width * space->first, own, (size_t)width * (size_t)space->n * sizeof *all);
    }
    otr_space_reduce(space, OTR_SUM, (int32_t)count, all);
    return OTREG_OK;
}

otreg_status otr_space_check_same(const otr_site_space *space, const char *name, double value)
{
    double range[] = {isnan(value) ? INFINITY : value, isnan(value) ? -INFINITY : -value};
    otr_space_reduce(space, OTR_MAX, 2, range);
    if (range[0] != -range[1]) {
        return OTR_REFUSE("%s must be the same on all ranks, but goes from %.17g to %.17g", name,
                          -range[1], range[0]);
    }
    return OTREG_OK;
}

otreg_status otr_space_check_array(const otr_site_space *space, const char *name, const void *array)
{
    return otr_space_agree(space,
                           array || space->n == 0 ? OTREG_OK : OTR_REFUSE("%s is NULL", name));
}

otreg_status otr_space_check_values(const otr_site_space *space, const char *name,
                                    const double *values, double limit)
{
    return otr_space_agree(
        space, space->n == 0 ? OTREG_OK : otr_check_values(name, (size_t)space->n, values, limit));
}

otreg_status otr_space_check_serial(const otr_site_space *space, const char *what)
{
    return space->communicator
               ? OTR_REFUSE("%s needs one address space, but the transport is distributed", what)
               : OTREG_OK;
}
