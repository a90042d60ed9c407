/* (DC) and the total configuration, from the active indices at every corner of every cell. */
#include "exact.h"

#include <stdlib.h>
#include <string.h>

/* Counts the sides and sites that are active at a point of a cell, and keeps the least three. */
static int32_t find_active(const exact_polygon *domain, const exact_affine *bisectors, int32_t n,
                           const exact_point *point, int32_t triple[3])
{
    int32_t count = 0;
    mpq_t value;
    mpq_init(value);
    for (int32_t index = -domain->n; index < n; index++) {
        if (index < 0) {
            const exact_point *corners = domain->corners;
            exact_cross(value, &corners[-1 - index], &corners[-index % domain->n], point);
        } else {
            exact_evaluate(value, &bisectors[index], point);
        }
        if (mpq_sgn(value) == 0 && count++ < 3) {
            triple[count - 1] = index;
        }
    }
    mpq_clear(value);
    return count;
}

static void add_fault(oracle_configuration *result, const exact_point *point)
{
    size_t n = (size_t)result->n_faults++;
    result->faults = exact_resize(result->faults, 2 * (n + 1), sizeof(double));
    result->faults[2 * n] = mpq_get_d(point->x);
    result->faults[2 * n + 1] = mpq_get_d(point->y);
}

static int compare_triples(const int32_t *a, const int32_t *b)
{
    int k = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return a[k] - b[k];
}

static void insert_triple(oracle_configuration *result, const int32_t triple[3])
{
    size_t n = (size_t)result->n_triples;
    size_t place = 0;
    while (place < n && compare_triples(&result->triples[3 * place], triple) < 0) {
        place++;
    }
    if (place < n && compare_triples(&result->triples[3 * place], triple) == 0) {
        return;
    }
    result->triples = exact_resize(result->triples, 3 * (n + 1), sizeof(int32_t));
    int32_t *slot = &result->triples[3 * place];
    memmove(slot + 3, slot, 3 * (n - place) * sizeof *slot);
    memcpy(slot, triple, 3 * sizeof *slot);
    result->n_triples++;
}

oracle_configuration oracle_configure(int32_t n_vertices, const double *vertices,
                                      oracle_sites sites)
{
    oracle_configuration result = {0};
    exact_polygon domain = exact_polygon_from(n_vertices, vertices);
    for (int32_t i = 0; i < sites.n; i++) {
        exact_affine *bisectors = exact_bisectors(sites, i);
        exact_polygon cell = exact_polygon_copy(&domain);
        for (int32_t j = 0; j < sites.n; j++) {
            exact_clip(&cell, &bisectors[j]);
        }
        for (int32_t k = 0; k < cell.n; k++) {
            int32_t triple[3];
            int32_t count = find_active(&domain, bisectors, sites.n, &cell.corners[k], triple);
            if (count > 3) {
                add_fault(&result, &cell.corners[k]);
            } else if (count == 3) {
                insert_triple(&result, triple);
            }
        }
        exact_polygon_clear(&cell);
        exact_bisectors_destroy(bisectors, sites.n);
    }
    exact_polygon_clear(&domain);
    return result;
}

void oracle_configuration_release(oracle_configuration *configuration)
{
    free(configuration->faults);
    free(configuration->triples);
}
