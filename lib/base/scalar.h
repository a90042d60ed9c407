/* The least and the greatest of two numbers that are not NaN; fmin() and fmax() are calls. */
#ifndef OTR_BASE_SCALAR_H
#define OTR_BASE_SCALAR_H

static inline double otr_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double otr_max(double a, double b)
{
    return a > b ? a : b;
}

#endif
