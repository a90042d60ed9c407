#include <otreg/status.h>

const char *otreg_version(void)
{
    return OTR_VERSION;
}

const char *otreg_status_name(otreg_status status)
{
    switch (status) {
    case OTREG_OK:
        return "OTREG_OK";
    case OTREG_ERROR_ARGUMENT:
        return "OTREG_ERROR_ARGUMENT";
    case OTREG_ERROR_MEMORY:
        return "OTREG_ERROR_MEMORY";
    case OTREG_ERROR_CALLBACK:
        return "OTREG_ERROR_CALLBACK";
    case OTREG_ERROR_IO:
        return "OTREG_ERROR_IO";
    case OTREG_MAX_ITERATIONS:
        return "OTREG_MAX_ITERATIONS";
    case OTREG_STALLED:
        return "OTREG_STALLED";
    case OTREG_CANCELLED:
        return "OTREG_CANCELLED";
    }
    return "unknown status";
}
