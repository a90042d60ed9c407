#include "target.h"

#include "input.h"
#include "oracle/polygons.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s fails; last error: %s\n", __FILE__, __LINE__, #condition,   \
                    otreg_last_error());                                                           \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

typedef struct trial {
    input in;
    otreg_prior *prior;
    oracle_prior *exact;
    double total;
    int32_t n;
    double sites[2 * INPUT_MAX_SITES], weights[INPUT_MAX_SITES], masses[INPUT_MAX_SITES];
    bool weights_are_xi;
    double cost;
    otreg_transport *transport;
} trial;

static bool is_accepted(otreg_status status)
{
    REQUIRE(status == OTREG_OK || (status == OTREG_ERROR_ARGUMENT && otreg_last_error()[0]));
    return status == OTREG_OK;
}

static otreg_status set_weights(const trial *run, otreg_transport *transport)
{
    return run->weights_are_xi ? otreg_transport_set_xi(transport, run->weights)
                               : otreg_transport_set_weights(transport, run->weights);
}

static void check_masses(trial *run)
{
    REQUIRE(otreg_transport_get_masses(run->transport, run->masses) == OTREG_OK);
    REQUIRE(otreg_transport_get_cost(run->transport, &run->cost) == OTREG_OK);
    double sum = 0;
    for (int32_t i = 0; i < run->n; i++) {
        REQUIRE(run->masses[i] >= 0);
        sum += run->masses[i];
    }
    REQUIRE(fabs(sum - run->total) <= 1e-10 * run->total || run->in.sparse);
    REQUIRE(run->cost >= 0 && isfinite(run->cost));
}

/* An entry of Theta is at most density times width over distance, and the limits keep the product
 * below 1e121. */
static bool theta_may_overflow(const trial *run)
{
    bool close = false;
    for (int32_t i = 0; i < run->n; i++) {
        for (int32_t j = 0; j < i; j++) {
            close |= hypot(run->sites[2 * i] - run->sites[2 * j],
                           run->sites[2 * i + 1] - run->sites[2 * j + 1]) < 1e-185;
        }
    }
    return close;
}

static void check_theta(const trial *run)
{
    const int32_t *row_start, *columns;
    const double *values;
    if (!is_accepted(otreg_transport_get_theta(run->transport, &row_start, &columns, &values))) {
        REQUIRE(theta_may_overflow(run));
        return;
    }
    double dense[INPUT_MAX_SITES][INPUT_MAX_SITES] = {{0}};
    for (int32_t i = 0; i < run->n; i++) {
        double sum = 0;
        for (int32_t k = row_start[i]; k < row_start[i + 1]; k++) {
            REQUIRE(columns[k] > (k > row_start[i] ? columns[k - 1] : -1) && columns[k] < run->n);
            REQUIRE(columns[k] == i ? values[k] <= 0 : values[k] >= 0);
            REQUIRE(run->masses[i] > 0 || values[k] == 0);
            dense[i][columns[k]] = values[k];
            sum += values[k];
        }
        REQUIRE(fabs(sum) <= -1e-14 * dense[i][i] && isfinite(dense[i][i]));
        for (int32_t j = 0; j < i; j++) {
            REQUIRE(dense[i][j] == dense[j][i]);
        }
    }
}

static void check_cells(const trial *run)
{
    double centroids[2 * INPUT_MAX_SITES];
    REQUIRE(otreg_transport_get_centroids(run->transport, centroids) == OTREG_OK);
    for (int32_t i = 0; i < run->n; i++) {
        int32_t n_vertices;
        const double *vertices;
        const int32_t *across;
        REQUIRE(otreg_transport_get_cell(run->transport, i, &n_vertices, &vertices, &across) ==
                OTREG_OK);
        REQUIRE(n_vertices == 0 ? run->masses[i] == 0
                                : oracle_is_strictly_convex(n_vertices, vertices));
        REQUIRE(isfinite(centroids[2 * i]) && isfinite(centroids[2 * i + 1]));
        for (int32_t k = 0; k < n_vertices; k++) {
            REQUIRE(across[k] != i && across[k] < run->n);
            REQUIRE(isfinite(vertices[2 * k]) && isfinite(vertices[2 * k + 1]));
        }
    }
}

/* Pieces are convex, and there is one wherever there is mass. */
static void check_pieces(const trial *run)
{
    for (int32_t i = 0; i < run->n; i++) {
        int32_t n_pieces;
        const int32_t *start;
        const double *vertices;
        REQUIRE(otreg_transport_get_cell_pieces(run->transport, i, &n_pieces, &start, &vertices) ==
                OTREG_OK);
        REQUIRE(n_pieces > 0 || run->masses[i] == 0);
        for (int32_t k = 0; k < n_pieces; k++) {
            REQUIRE(oracle_is_strictly_convex(start[k + 1] - start[k], &vertices[2 * start[k]]));
        }
    }
}

/* The sites themselves serve as points: within the hull, each goes to the least power. */
static void check_map(const trial *run)
{
    int32_t found[INPUT_MAX_SITES];
    bool has_area[INPUT_MAX_SITES];
    REQUIRE(otreg_transport_locate(run->transport, run->n, run->sites, found) == OTREG_OK);
    for (int32_t i = 0; i < run->n; i++) {
        int32_t n_vertices;
        const double *vertices;
        const int32_t *across;
        REQUIRE(otreg_transport_get_cell(run->transport, i, &n_vertices, &vertices, &across) ==
                OTREG_OK);
        has_area[i] = n_vertices > 0;
    }
    oracle_sites sites = {run->n, run->sites, run->weights, run->weights_are_xi};
    for (int32_t k = 0; k < run->n; k++) {
        REQUIRE(found[k] == -1 || found[k] == oracle_nearest(sites, has_area, &run->sites[2 * k]));
    }
}

/* A transport that has seen no other weights gives the same bits. */
static void check_history(const trial *run)
{
    otreg_transport *fresh;
    double masses[INPUT_MAX_SITES];
    REQUIRE(otreg_transport_create(run->prior, run->n, run->sites, &fresh) == OTREG_OK);
    REQUIRE(set_weights(run, fresh) == OTREG_OK);
    REQUIRE(otreg_transport_get_masses(fresh, masses) == OTREG_OK);
    for (int32_t i = 0; i < run->n; i++) {
        REQUIRE(masses[i] == run->masses[i]);
    }
    otreg_transport_destroy(fresh);
}

static void check_against_oracle(const trial *run)
{
    oracle_sites sites = {run->n, run->sites, run->weights, run->weights_are_xi};
    oracle_integrals exact = oracle_integrate(run->exact, sites);
    for (int32_t i = 0; i < run->n; i++) {
        REQUIRE(fabs(run->masses[i] - exact.masses[i]) <= 1e-10 * exact.mass || run->in.sparse);
        REQUIRE((run->masses[i] > 0) == (exact.masses[i] > 0));
    }
    REQUIRE(fabs(run->cost - exact.cost) <= 1e-10 * exact.cost || run->in.sparse);
    oracle_integrals_release(&exact);
}

/* Moves a few sites. The Hilbert order may stay, so the bits of a new transport are not due. */
static void move_sites(trial *run)
{
    double moved[2 * INPUT_MAX_SITES];
    memcpy(moved, run->sites, sizeof moved);
    for (int count = input_choice(&run->in, 3); count >= 0; count--) {
        input_points(&run->in, 1, &moved[2 * input_choice(&run->in, run->n)]);
    }
    if (is_accepted(otreg_transport_set_sites(run->transport, moved))) {
        memcpy(run->sites, moved, sizeof moved);
    }
    REQUIRE(set_weights(run, run->transport) == OTREG_OK);
    check_masses(run);
    check_theta(run);
    if (run->exact) {
        check_against_oracle(run);
    }
}

/* A match must succeed on whole numbers. Elsewhere, as on a triangle one ulp thick, rounding may
 * stop one, but it must then say so. */
static void check_match(trial *run)
{
    double targets[INPUT_MAX_SITES] = {0};
    double sum = 0;
    for (int32_t i = 0; i < run->n; i++) {
        int power = input_choice(&run->in, 16);
        targets[i] = power < 15 || i == 0 ? ldexp(1, -power) : 0;
        sum += targets[i];
    }
    for (int32_t i = 0; i < run->n; i++) {
        targets[i] *= run->total / sum;
    }
    otreg_status status = otreg_transport_match(run->transport, targets, 1e-8);
    bool is_whole = !run->in.strays && run->in.unit >= 1;
    REQUIRE(status == OTREG_OK || (!is_whole && status == OTREG_STALLED));
    check_masses(run);
    for (int32_t i = 0; status == OTREG_OK && i < run->n; i++) {
        REQUIRE(fabs(run->masses[i] - targets[i]) <= 1e-8 * (run->total / run->n));
    }
}

static void check_transport(trial *run)
{
    REQUIRE(otreg_prior_get_mass(run->prior, &run->total) == OTREG_OK);
    int options = input_choice(&run->in, 256);
    for (int round = 0; round <= options % 4; round++) {
        run->weights_are_xi = input_choice(&run->in, 2);
        input_weights(&run->in, run->n, run->weights);
        if (!is_accepted(set_weights(run, run->transport))) {
            return;
        }
        check_masses(run);
        check_theta(run);
        check_cells(run);
    }
    check_history(run);
    if (options & 32) {
        check_pieces(run);
        check_map(run);
    }
    if (run->exact) {
        check_against_oracle(run);
    }
    if (options & 4) {
        check_match(run);
    }
    if (options & 8) {
        int32_t holds;
        is_accepted(otreg_transport_check_differentiability(run->transport, &holds, NULL));
        REQUIRE(otreg_transport_write_svg(run->transport, "/dev/null") == OTREG_OK);
    }
    if (options & 16) {
        move_sites(run);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    trial run = {.in = input_open(bytes, size)};
    if (is_accepted(input_prior(&run.in, &run.prior, &run.exact))) {
        run.n = 1 + input_choice(&run.in, INPUT_MAX_SITES);
        input_points(&run.in, run.n, run.sites);
        if (is_accepted(otreg_transport_create(run.prior, run.n, run.sites, &run.transport))) {
            check_transport(&run);
        }
    }
    otreg_transport_destroy(run.transport);
    otreg_prior_destroy(run.prior);
    if (run.exact) {
        oracle_prior_destroy(run.exact);
    }
    return 0;
}
