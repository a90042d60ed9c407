/* The fuzz target in space. It reads a prior, sites and weights from arbitrary bytes, and aborts,
 * after a message, if the results are not the oracle's. Most numbers are small multiples of a
 * common unit, so that degenerate positions are the rule, and some are a few ulps off them. */
#include "fuzz/target.h"
#include "oracle3/compare.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SITES = 16, MOST_POINTS = 8, STEPS = 3 };

typedef struct reader {
    const uint8_t *bytes;
    size_t size;
    double unit, offset;
    bool strays; /* whether numbers may leave the grid of the unit */
    bool wild;   /* whether they may be any 64 bits, of which only a status can be expected */
} reader;

/* From 0 to count - 1; 0 once the bytes are used up. */
static int choose(reader *in, int count)
{
    return in->size == 0 ? 0 : (in->size--, *in->bytes++ % count);
}

static double read_number(reader *in, double unit, double offset)
{
    int how = in->strays ? choose(in, 16) : 0;
    double value = (choose(in, 7) - 3) * unit + offset;
    if (in->wild && how == 15 && in->size >= sizeof value) {
        memcpy(&value, in->bytes, sizeof value);
        return value;
    }
    return how == 14   ? value + (choose(in, 5) - 2) * 0x1p-52 * (fabs(value) + unit)
           : how == 13 ? value + unit * choose(in, 256) / 257
           : how == 12 ? value + ldexp(unit, -choose(in, 50))
                       : value;
}

static void read_points(reader *in, int n, double *points)
{
    for (int k = 0; k < 3 * n; k++) {
        points[k] = read_number(in, in->unit, in->offset);
    }
}

/* Tetrahedra round the edge of the first two points, which may well overlap and be refused. */
static otreg_status read_prior(reader *in, otreg_prior **prior, oracle3_prior **exact)
{
    const int32_t fan[] = {0, 1, 2, 3, 1, 0, 3, 4, 0, 1, 4, 5};
    const int kind = choose(in, 4), n = 4 + choose(in, MOST_POINTS - 3), count = 1 + n % 3;
    double at[3 * MOST_POINTS], values[18];
    read_points(in, MOST_POINTS, at);
    for (int k = 0; k < 18; k++) {
        values[k] = (choose(in, 4) + 1) % 4;
    }
    for (int axis = 0; kind == 1 && axis < 3; axis++) {
        double low = at[axis];
        at[axis] = at[axis + 3] < low ? at[axis + 3] : low;
        at[axis + 3] = at[axis + 3] < low ? low : at[axis + 3];
    }
    otreg_status status = kind == 0   ? otreg_prior_create_polyhedron(n, at, 1, prior)
                          : kind == 1 ? otreg_prior_create_voxels(count, 2, 3, values, at, prior)
                          : kind == 2
                              ? otreg_prior_create_mesh_3d(6, at, count, fan, values, prior)
                              : otreg_prior_create_tetrahedra(6, at, count, fan, values, prior);
    if (status == OTREG_OK && !in->wild) {
        *exact = kind == 0   ? oracle3_polyhedron(n, at, 1)
                 : kind == 1 ? oracle3_voxels(count, 2, 3, values, at)
                 : kind == 2 ? oracle3_mesh(at, count, fan, values)
                             : oracle3_tetrahedra(at, count, fan, values);
    }
    return status;
}

static void stop_if(const char *fault)
{
    if (fault) {
        fprintf(stderr, "%s\n", fault);
        abort();
    }
}

static void exercise(otreg_transport *transport, int32_t n, const double *sites)
{
    const int32_t *indices;
    const double *lent;
    int32_t count, found[MOST_SITES];
    double masses[MOST_SITES];
    stop_if(otreg_transport_locate(transport, n, sites, found) ? otreg_last_error() : NULL);
    stop_if(otreg_transport_get_masses(transport, masses) ? otreg_last_error() : NULL);
    for (int32_t i = 0; i < n; i++) {
        int32_t n_pieces;
        stop_if(otreg_transport_get_polyhedron_pieces(transport, i, &count, &lent, &n_pieces,
                                                      &indices, &indices, &indices)
                    ? otreg_last_error()
                    : NULL);
        stop_if(!(masses[i] >= 0 && masses[i] < INFINITY) ? "a mass is out of range" : NULL);
        stop_if(masses[i] > 0 && n_pieces == 0 ? "a cell has mass and no piece" : NULL);
    }
    (void)otreg_transport_get_theta(transport, &indices, &indices, &lent); /* which may overflow */
}

static void change_weights(reader *in, otreg_transport *transport, const oracle3_prior *exact,
                           int32_t n, const double *sites)
{
    double weights[MOST_SITES] = {0};
    for (int step = 0; step < STEPS; step++) {
        int first = choose(in, n);
        bool is_xi = choose(in, 8) == 7;
        for (int i = first; step > 0 && i < n; i++) {
            weights[i] = read_number(in, in->unit * in->unit, 0);
        }
        if (exact) {
            stop_if(oracle3_find_fault(transport, exact, (oracle_sites){n, sites, weights, is_xi},
                                       1e-10));
        } else if (otreg_transport_set_weights(transport, weights) != OTREG_OK) {
            return;
        }
        exercise(transport, n, sites);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const double units[] = {1, 0.1, 1.0 / 3, 0x1p-40, 1e30, 1e-30};
    reader in = {.bytes = bytes, .size = size};
    in.unit = units[choose(&in, 6)];
    in.offset = choose(&in, 4) == 3 ? 1e6 * in.unit : 0;
    in.strays = choose(&in, 2);
    in.wild = in.strays && choose(&in, 4) == 3;
    otreg_prior *prior = NULL;
    oracle3_prior *exact = NULL;
    otreg_transport *transport = NULL;
    if (read_prior(&in, &prior, &exact) == OTREG_OK) {
        double sites[3 * MOST_SITES];
        int32_t n = 1 + choose(&in, MOST_SITES);
        read_points(&in, n, sites);
        if (otreg_transport_create(prior, n, sites, &transport) == OTREG_OK) {
            change_weights(&in, transport, exact, n, sites);
        }
    }
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    if (exact) {
        oracle3_prior_destroy(exact);
    }
    return 0;
}
