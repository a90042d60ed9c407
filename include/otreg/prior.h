/**
 * @file
 * The prior u_d: a domain with a density.
 */
#ifndef OTREG_PRIOR_H
#define OTREG_PRIOR_H

#include <otreg/status.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A prior. It is immutable, so transports on different threads may share it.
 *
 * @since 1.0
 */
typedef struct otreg_prior otreg_prior;

/**
 * Creates a prior of constant density on a polygon.
 *
 * @param n_vertices  At least 3.
 * @param vertices    In either orientation. Repeated and collinear vertices do no harm.
 * @param density     Positive.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if the polygon has no area.
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_create_polygon(int32_t n_vertices, const double *vertices,
                                                  double density, otreg_prior **prior);

/**
 * Reads the prior's total mass, which every control shares.
 *
 * @param prior      The prior.
 * @param[out] mass  The integral of the density.
 * @return OTREG_ERROR_ARGUMENT for NULL.
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_get_mass(const otreg_prior *prior, double *mass);

/**
 * Gives up the caller's reference. Transports that use the prior keep it alive.
 *
 * @param prior  May be NULL.
 * @since 1.0
 */
OTREG_API void otreg_prior_destroy(otreg_prior *prior);

#ifdef __cplusplus
}
#endif

#endif
