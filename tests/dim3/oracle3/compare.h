/* Holds a transport in space against the oracle. */
#ifndef TESTS_DIM3_ORACLE3_COMPARE_H
#define TESTS_DIM3_ORACLE3_COMPARE_H

#include "oracle.h"

#include <otreg/otreg.h>

/* Gives the sites' weights to a transport of these sites, and says what is wrong, or NULL if
 *   - each mass is within the tolerance times the total, and is 0 exactly where the oracle's is;
 *   - W is within the tolerance, relatively;
 *   - so is each entry of Theta, with mass / diameter^2 added to its size, and it is 0 or absent
 *     where the oracle's is 0;
 *   - each centroid is within the tolerance times diameter times total mass over its own, or within
 *     the rounding of its coordinates.
 * The text lasts until the next call. */
const char *oracle3_find_fault(otreg_transport *transport, const oracle3_prior *prior,
                               oracle_sites sites, double tolerance);

/* Fails the test on any such fault, naming `label`. */
void assert_matches_oracle3(otreg_transport *transport, const oracle3_prior *prior,
                            oracle_sites sites, double tolerance, const char *label);

#endif
