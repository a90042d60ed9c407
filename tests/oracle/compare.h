/* Holds a transport against the oracle. */
#ifndef TESTS_ORACLE_COMPARE_H
#define TESTS_ORACLE_COMPARE_H

#include "oracle.h"

#include <otreg/otreg.h>

/* Gives the sites' weights to a transport of these sites, and fails the test, naming `label`,
 * unless
 *   - each mass is within the tolerance times the total, and is 0 exactly where the oracle's is;
 *   - W is within the tolerance, relatively;
 *   - so is each entry of Theta, with mass / diameter^2 added to its size;
 *   - each centroid is within the tolerance times diameter times total mass over its own, or within
 *     the rounding of its coordinates. */
void assert_matches_oracle(otreg_transport *transport, const oracle_prior *prior,
                           oracle_sites sites, double tolerance, const char *label);

#endif
