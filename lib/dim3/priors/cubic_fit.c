#include "dim3/priors/cubic_fit.h"

enum { N = OTR3_CUBIC_TERMS };

/* The nodes are the usual lattice, shrunk by this factor so that none lies on a face, where the
 * function may jump or end. */
#define SHRINK 0.8

static const uint8_t factors[N][3] = {{0, 0, 0}, {0, 0, 1}, {0, 0, 2}, {0, 0, 3}, {0, 1, 1},
                                      {0, 1, 2}, {0, 1, 3}, {0, 2, 2}, {0, 2, 3}, {0, 3, 3},
                                      {1, 1, 1}, {1, 1, 2}, {1, 1, 3}, {1, 2, 2}, {1, 2, 3},
                                      {1, 3, 3}, {2, 2, 2}, {2, 2, 3}, {2, 3, 3}, {3, 3, 3}};

const double otr3_multinomials[N] = {1, 3, 3, 3, 3, 6, 6, 3, 6, 3, 1, 3, 3, 3, 6, 3, 1, 3, 3, 1};

/* Gauss-Jordan elimination in place. This matrix needs no pivoting. */
static void invert(double matrix[N][N])
{
    for (int k = 0; k < N; k++) {
        double pivot = matrix[k][k];
        matrix[k][k] = 1;
        for (int j = 0; j < N; j++) {
            matrix[k][j] /= pivot;
        }
        for (int i = 0; i < N; i++) {
            double factor = i == k ? 0 : matrix[i][k];
            matrix[i][k] -= factor;
            for (int j = 0; j < N; j++) {
                matrix[i][j] -= factor * matrix[k][j];
            }
        }
    }
}

void otr3_cubic_fit_init(otr3_cubic_fit *fit)
{
    for (int i = 0; i < N; i++) {
        double *node = fit->nodes[i];
        for (int k = 0; k < 4; k++) {
            int count = (factors[i][0] == k) + (factors[i][1] == k) + (factors[i][2] == k);
            node[k] = SHRINK * count / 3 + (1 - SHRINK) / 4;
        }
        for (int j = 0; j < N; j++) {
            fit->inverse[i][j] = otr3_multinomials[j] * node[factors[j][0]] * node[factors[j][1]] *
                                 node[factors[j][2]];
        }
    }
    invert(fit->inverse);
}

/* It works on differences, so that a constant stays exactly that. */
void otr3_cubic_fit_apply(const otr3_cubic_fit *fit, const double *values, double *coefficients)
{
    double least = INFINITY, mean = 0;
    for (int i = 0; i < N; i++) {
        double sum = 0;
        for (int j = 1; j < N; j++) {
            sum += fit->inverse[i][j] * (values[j] - values[0]);
        }
        coefficients[i] = values[0] + sum;
        least = otr_min(least, coefficients[i]);
        mean += coefficients[i] / N;
    }
    for (int i = 0; i < N && least < 0; i++) {
        coefficients[i] = mean > 0 ? (coefficients[i] - least) * (mean / (mean - least)) : 0;
    }
}
