/* The limits of size and range. Below them no index and no integral overflows. */
#ifndef OTR_BASE_LIMITS_H
#define OTR_BASE_LIMITS_H

/* In the plane Theta has fewer than 7 entries a site, and a triangulation 8 slots a site or side.
 * In space there is no such bound, and their growth is checked. */
#define OTR_MAX_SITES 250000000
#define OTR_MAX_SIDES 10000000
#define OTR_MAX_THREADS 1024

/* In the plane the cost is a density times the fourth power of a length. */
#define OTR_MAX_COORDINATE 1e60
#define OTR_MIN_EXTENT 1e-60
#define OTR_MAX_WEIGHT 1e300

#endif
