/* The terms in which the filters bound their rounding errors. */
#ifndef OTR_EXACT_ERROR_BOUND_H
#define OTR_EXACT_ERROR_BOUND_H

/* The relative error of one operation. */
#define OTR_ROUNDOFF 0x1p-53
/* Added to each factor of a bound, it covers what products lose to underflow. Overflow needs no
 * such care: it makes the bound infinite or NaN, and the filter gives up. */
#define OTR_TINY 0x1p-480

/* A number, and a bound on its error. */
typedef struct otr_estimate {
    double value, error;
} otr_estimate;

#endif
