#include "base/fenv.h"

#include <stddef.h>

/* In the frame of the call by which the host entered; NULL while the host's code runs. */
static _Thread_local fenv_t *saved;

void otr_fenv_enter(fenv_t *host)
{
    if (!saved) {
        fegetenv(host);
        fesetenv(FE_DFL_ENV);
        saved = host;
    }
}

void otr_fenv_leave(fenv_t *host)
{
    if (saved == host) {
        otr_fenv_suspend();
    }
}

otr_kept_fenv otr_fenv_suspend(void)
{
    fenv_t *host = saved;
    if (host) {
        saved = NULL;
        fesetenv(host);
    }
    return host;
}

void otr_fenv_resume(const otr_kept_fenv *host)
{
    if (*host) {
        otr_fenv_enter(*host);
    }
}
