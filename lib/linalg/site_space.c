#include "linalg/site_space.h"

#include "base/error.h"

#include <math.h>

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
    return otr_space_agree(space, array || space->n == 0 ? OTREG_OK : OTR_REFUSE("%s is NULL", name));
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
