#include "cube/poisson.h"

#include "fem/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITERATIONS = 2000 };

/* Of the residual in the preconditioner's norm, relative to the load's. */
#define TOLERANCE 1e-13

struct poisson {
    int m, n;
    int step[8];  /* to the node whose offset along each axis is a bit of the index */
    double width; /* of a cube */
    int n_inner, *inner;
    double *residual, *correction, *direction, *product;
    poisson *coarser;
};

poisson *poisson_create(int m)
{
    poisson *pde = allocate(1, sizeof *pde);
    *pde = (poisson){.m = m, .n = (m + 1) * (m + 1) * (m + 1), .width = 2.0 / m};
    for (int k = 0; k < 8; k++) {
        pde->step[k] = (k & 1) + (m + 1) * ((k >> 1 & 1) + (m + 1) * (k >> 2));
    }
    pde->inner = allocate((size_t)pde->n, sizeof *pde->inner);
    for (int i = 0; i < pde->n; i++) {
        if (i % (m + 1) % m != 0 && i / (m + 1) % (m + 1) % m != 0 && i / pde->step[4] % m != 0) {
            pde->inner[pde->n_inner++] = i;
        }
    }
    pde->residual = allocate(4 * (size_t)pde->n, sizeof *pde->residual);
    pde->correction = pde->residual + pde->n;
    pde->direction = pde->correction + pde->n;
    pde->product = pde->direction + pde->n;
    pde->coarser = m % 2 == 0 && m > 2 ? poisson_create(m / 2) : NULL;
    return pde;
}

void poisson_destroy(poisson *pde)
{
    if (pde) {
        poisson_destroy(pde->coarser);
        free(pde->inner);
        free(pde->residual);
        free(pde);
    }
}

static double both_ways(const poisson *pde, const double *at, int direction)
{
    return at[-pde->step[direction]] + at[pde->step[direction]];
}

static double along_axes(const poisson *pde, const double *at)
{
    return both_ways(pde, at, 4) + both_ways(pde, at, 2) + both_ways(pde, at, 1);
}

static double stiffness_row(const poisson *pde, const double *at)
{
    return pde->width * (6 * *at - along_axes(pde, at));
}

/* An edge has a twentieth of the volume of its tetrahedra, and a node a tenth. */
void poisson_apply_mass(const poisson *pde, const double *y, double *result)
{
    const double unit = pde->width * pde->width * pde->width / 120;
    memset(result, 0, (size_t)pde->n * sizeof *result);
    for (int k = 0; k < pde->n_inner; k++) {
        const double *at = y + pde->inner[k];
        double across_faces = both_ways(pde, at, 3) + both_ways(pde, at, 5) + both_ways(pde, at, 6);
        result[pde->inner[k]] =
            unit *
            (48 * *at + 6 * (along_axes(pde, at) + both_ways(pde, at, 7)) + 4 * across_faces);
    }
}

/* A sweep of Gauss and Seidel, forwards for a sense of 1 and backwards for -1. */
static void smooth(poisson *pde, int sense)
{
    const double inverse = 1 / pde->width;
    for (int k = sense > 0 ? 0 : pde->n_inner - 1; k >= 0 && k < pde->n_inner; k += sense) {
        double *at = pde->correction + pde->inner[k];
        *at = (inverse * pde->residual[pde->inner[k]] + along_axes(pde, at)) * (1.0 / 6);
    }
}

/* The fine node at a coarse one. Each of its 14 neighbours halves a coarse edge. */
static int fine_node(const poisson *coarse, int i)
{
    const int side = coarse->m + 1, fine_side = 2 * coarse->m + 1;
    return 2 * (i % side + fine_side * (i / side % side + fine_side * (i / side / side)));
}

static void restrict_defect(poisson *fine, poisson *coarse)
{
    for (int k = 0; k < fine->n_inner; k++) {
        int i = fine->inner[k];
        fine->product[i] = fine->residual[i] - stiffness_row(fine, fine->correction + i);
    }
    for (int k = 0; k < coarse->n_inner; k++) {
        const double *at = fine->product + fine_node(coarse, coarse->inner[k]);
        coarse->residual[coarse->inner[k]] = 0;
        for (int direction = 0; direction < 8; direction++) {
            coarse->residual[coarse->inner[k]] += both_ways(fine, at, direction) / 2;
        }
    }
}

static void prolong_correction(poisson *fine, const poisson *coarse)
{
    for (int k = 0; k < coarse->n_inner; k++) {
        double *at = fine->correction + fine_node(coarse, coarse->inner[k]);
        for (int direction = 0; direction < 8; direction++) {
            at[-fine->step[direction]] += coarse->correction[coarse->inner[k]] / 2;
            at[fine->step[direction]] += coarse->correction[coarse->inner[k]] / 2;
        }
    }
}

/* From the residual to the correction. It is symmetric, as conjugate gradients need. */
static void v_cycle(poisson *pde)
{
    memset(pde->correction, 0, (size_t)pde->n * sizeof *pde->correction);
    smooth(pde, 1);
    if (pde->coarser) {
        restrict_defect(pde, pde->coarser);
        v_cycle(pde->coarser);
        prolong_correction(pde, pde->coarser);
    }
    smooth(pde, -1);
}

static double dot(int n, const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

void poisson_solve(poisson *pde, const double *load, double *y)
{
    memset(y, 0, (size_t)pde->n * sizeof *y);
    memcpy(pde->residual, load, (size_t)pde->n * sizeof *load);
    double first = 0, last = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        v_cycle(pde);
        const double square = dot(pde->n, pde->residual, pde->correction);
        first = iteration == 0 ? square : first;
        if (square <= TOLERANCE * TOLERANCE * first) {
            return;
        }
        const double kept = iteration == 0 ? 0 : square / last;
        for (int i = 0; i < pde->n; i++) {
            pde->direction[i] = pde->correction[i] + kept * pde->direction[i];
        }
        for (int k = 0; k < pde->n_inner; k++) {
            pde->product[pde->inner[k]] = stiffness_row(pde, pde->direction + pde->inner[k]);
        }
        const double length = square / dot(pde->n, pde->direction, pde->product);
        for (int i = 0; i < pde->n; i++) {
            y[i] += length * pde->direction[i];
            pde->residual[i] -= length * pde->product[i];
        }
        last = square;
    }
    die("Poisson's equation was not solved in %d iterations", MOST_ITERATIONS);
}
