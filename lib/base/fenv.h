/* The library computes in the default floating-point environment: no traps, rounding to nearest,
 * and gradual underflow. Its error bounds need all three. The host keeps its own, flags included.
 *
 * Each macro holds from where it stands to the end of its block. */
#ifndef OTR_BASE_FENV_H
#define OTR_BASE_FENV_H

#include <fenv.h>

/* First in each public function that computes with doubles or compares them. It may be nested. */
#define OTR_DEFAULT_FENV                                                                           \
    fenv_t host_fenv_ __attribute__((cleanup(otr_fenv_leave)));                                    \
    otr_fenv_enter(&host_fenv_)

/* Wraps each call of the host, whose changes to the environment stay. Library code must not
 * compute in that block. */
#define OTR_HOST_FENV                                                                              \
    otr_kept_fenv host_ __attribute__((cleanup(otr_fenv_resume), unused)) = otr_fenv_suspend()

void otr_fenv_enter(fenv_t *host);
void otr_fenv_leave(fenv_t *host);

/* Where the host's environment is kept; NULL if it was in force already. */
typedef fenv_t *otr_kept_fenv;

otr_kept_fenv otr_fenv_suspend(void);
void otr_fenv_resume(const otr_kept_fenv *host);

#endif
