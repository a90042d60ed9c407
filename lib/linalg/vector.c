#include "linalg/vector.h"

#include <math.h>
#include <string.h>

/* Reductions keep this many partial results, so that they vectorise without being reordered. */
enum { LANES = 8 };

void otr_vector_zero(int32_t n, double *x)
{
    memset(x, 0, (size_t)n * sizeof *x);
}

void otr_vector_copy(int32_t n, const double *from, double *to)
{
    memcpy(to, from, (size_t)n * sizeof *to);
}

void otr_vector_scale(int32_t n, double factor, double *x)
{
    for (int32_t i = 0; i < n; i++) {
        x[i] *= factor;
    }
}

void otr_vector_add(int32_t n, double factor, const double *x, double *y)
{
    otr_vector_sum(n, y, factor, x, y);
}

void otr_vector_sum(int32_t n, const double *x, double factor, const double *y, double *z)
{
    for (int32_t i = 0; i < n; i++) {
        z[i] = x[i] + factor * y[i];
    }
}

double otr_vector_dot(int32_t n, const double *x, const double *y)
{
    double lane[LANES] = {0};
    int32_t i = 0;
    for (; i + LANES <= n; i += LANES) {
        for (int j = 0; j < LANES; j++) {
            lane[j] += x[i + j] * y[i + j];
        }
    }
    double sum = 0;
    for (; i < n; i++) {
        sum += x[i] * y[i];
    }
    for (int j = 0; j < LANES; j++) {
        sum += lane[j];
    }
    return sum;
}

double otr_vector_max_norm(int32_t n, const double *x)
{
    double norm = 0;
    for (int32_t i = 0; i < n; i++) {
        norm = fabs(x[i]) > norm ? fabs(x[i]) : norm;
    }
    return norm;
}

bool otr_vector_is_finite(size_t n, const double *x)
{
    for (size_t i = 0; i < n; i++) {
        if (!isfinite(x[i])) {
            return false;
        }
    }
    return true;
}
