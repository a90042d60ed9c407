/* The nodes have the barycentric coordinates (3 i + 1) / 12 for the powers i of each cubic term:
 * the usual lattice, drawn in from the sides, so that a density may jump or be undefined there. */
#include "dim2/priors/cubic_fit.h"

/* A node's Lagrange polynomial is the product of three affine factors. This lists their values at
 * the triangle's corners. */
static void list_factors(const int powers[3], double factors[3][3])
{
    int n_factors = 0;
    for (int coordinate = 0; coordinate < 3; coordinate++) {
        for (int m = 0; m < powers[coordinate]; m++, n_factors++) {
            for (int corner = 0; corner < 3; corner++) {
                double lattice = (12.0 * (corner == coordinate) - 1) / 3;
                factors[n_factors][corner] = (lattice - m) / (m + 1);
            }
        }
    }
}

/* A Bernstein coefficient is the mean product over all ways to deal its corners to the factors. */
static double product_term(double factors[3][3], const int powers[3])
{
    double sum = 0;
    int n_ways = 0;
    for (int way = 0; way < 27; way++) {
        int a = way % 3, b = way / 3 % 3, c = way / 9;
        if ((a == 0) + (b == 0) + (c == 0) == powers[0] &&
            (a == 1) + (b == 1) + (c == 1) == powers[1]) {
            sum += factors[0][a] * factors[1][b] * factors[2][c];
            n_ways++;
        }
    }
    return sum / n_ways;
}

void otr_cubic_fit_init(otr_cubic_fit *fit)
{
    for (int node = 0; node < OTR_CUBIC_TERMS; node++) {
        double factors[3][3] = {{0}};
        list_factors(otr_cubic_powers[node], factors);
        for (int term = 0; term < OTR_CUBIC_TERMS; term++) {
            fit->basis[node][term] = product_term(factors, otr_cubic_powers[term]);
        }
        for (int k = 0; k < 3; k++) {
            fit->shares[node][k] = (3.0 * otr_cubic_powers[node][k] + 1) / 12;
        }
    }
}

void otr_cubic_fit_apply(const otr_cubic_fit *fit, double values[OTR_CUBIC_TERMS])
{
    /* In differences from one value, so that a constant stays exactly that. */
    double base = values[0], rises[OTR_CUBIC_TERMS], total = 0, least = INFINITY;
    for (int term = 0; term < OTR_CUBIC_TERMS; term++) {
        rises[term] = 0;
        for (int node = 1; node < OTR_CUBIC_TERMS; node++) {
            rises[term] += (values[node] - base) * fit->basis[node][term];
        }
        total += rises[term];
        least = otr_min(least, base + rises[term]);
    }
    /* The mean of the terms is the mean of the cubic. Drawing them towards it until none is
     * negative keeps the triangle's mass (Zhang and Shu's limiter). */
    double mean = otr_max(base + total / OTR_CUBIC_TERMS, 0);
    double kept = least < 0 ? mean / (mean - least) : 1;
    for (int term = 0; term < OTR_CUBIC_TERMS; term++) {
        values[term] = otr_max((1 - kept) * mean + kept * (base + rises[term]), 0);
    }
}
