/* Kernels on vectors of doubles. Their order of summation is fixed, whatever the machine. */
#ifndef OTR_LINALG_VECTOR_H
#define OTR_LINALG_VECTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void otr_vector_zero(int32_t n, double *x);
void otr_vector_copy(int32_t n, const double *from, double *to);
void otr_vector_scale(int32_t n, double factor, double *x);
/* y += factor x */
void otr_vector_add(int32_t n, double factor, const double *x, double *y);
/* z = x + factor y; z may be either of them. */
void otr_vector_sum(int32_t n, const double *x, double factor, const double *y, double *z);

double otr_vector_dot(int32_t n, const double *x, const double *y);
/* max |x_i|, which skips a NaN. */
double otr_vector_max_norm(int32_t n, const double *x);
bool otr_vector_is_finite(size_t n, const double *x);

#endif
