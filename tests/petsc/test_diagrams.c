/* Distributed diagrams against the serial ones. */
#include "layout.h"
#include "support/random.h"

#define TOLERANCE 1e-12

typedef enum weight_kind {
    VORONOI,
    ROUGH,
    NUDGED,
    SHRUNK,
    CARRIED,
    FEW_LEFT,
    ONE_LEFT,
    AS_XI,
    N_WEIGHT_KINDS
} weight_kind;

/* SHRUNK spreads the cells of a cluster over the box, and CARRIED leaves a third of them empty. */
static void set_weights(const layout *p, weight_kind kind, double *psi)
{
    uint64_t random = kind;
    double spacing = pow(p->n, -1.0 / p->dimension);
    bool is_outside = p->sites[0] > 1;
    for (int32_t i = 0; i < p->n; i++) {
        double square = 0, sum = 0, draw = random_real(&random, 0, 1);
        for (const double *x = p->sites + p->dimension * i; x < p->sites + p->dimension * (i + 1);
             x++) {
            square += (*x - 2 * is_outside) * (*x - 2 * is_outside);
            sum += *x;
        }
        const double values[] = {[ROUGH] = 2 * spacing * spacing * draw,
                                 [NUDGED] = psi[i] + 0.01 * spacing * spacing * draw,
                                 [SHRUNK] = is_outside ? 4 * sum - 9 * square : square / 2,
                                 [CARRIED] = 0.4 * sum,
                                 [FEW_LEFT] = draw < 0.02 ? 0.2 : 0,
                                 [ONE_LEFT] = i == p->n / 2 ? 100 : 0,
                                 [AS_XI] = 0.4 * square};
        psi[i] = values[kind];
    }
    otreg_status (*set)(otreg_transport *, const double *) =
        kind == AS_XI ? otreg_transport_set_xi : otreg_transport_set_weights;
    EXPECT_OK(set(p->serial, psi));
    EXPECT_OK(set(p->distributed, p->n_local ? psi + p->first : NULL));
}

static void compare_integrals(const layout *p)
{
    const int d = p->dimension;
    double *all[4], *own[4], cost[2];
    for (int k = 0; k < 4; k++) {
        all[k] = test_doubles(d * p->n);
        own[k] = p->n_local ? test_doubles(d * p->n_local) : NULL;
    }
    for (int k = 0; k < 2; k++) {
        otreg_transport *transport = k ? p->distributed : p->serial;
        double **arrays = k ? own : all;
        EXPECT_OK(otreg_transport_get_masses(transport, arrays[0]));
        EXPECT_OK(otreg_transport_get_centroids(transport, arrays[1]));
        EXPECT_OK(otreg_transport_get_cost_gradients(transport, arrays[2], arrays[3]));
        EXPECT_OK(otreg_transport_get_cost(transport, &cost[k]));
    }
    EXPECT_NEAR(cost[1], cost[0], TOLERANCE * cost[0]);
    for (int32_t i = 0; i < p->n_local; i++) {
        double mass = all[0][p->first + i];
        EXPECT_NEAR(own[0][i], mass, mass > 0 ? TOLERANCE : 0);
        EXPECT_NEAR(own[2][i], all[2][p->first + i], 100 * TOLERANCE);
        for (int32_t k = d * i; k < d * (i + 1); k++) {
            EXPECT_NEAR(own[1][k], all[1][d * p->first + k], mass > 0 ? TOLERANCE / mass : 0);
            EXPECT_NEAR(own[3][k], all[3][d * p->first + k], 10 * TOLERANCE);
        }
    }
}

static void multiply_by_mat(const layout *p, const double *x, double *y)
{
    Mat theta;
    Vec from, to;
    EXPECT_OK(otreg_transport_get_theta_mat(p->distributed, &theta));
    EXPECT(!VecCreateMPIWithArray(MPI_COMM_WORLD, 1, p->n_local, p->n, x, &from));
    EXPECT(!VecCreateMPIWithArray(MPI_COMM_WORLD, 1, p->n_local, p->n, y, &to));
    EXPECT(!MatMult(theta, from, to) && !VecDestroy(&from) && !VecDestroy(&to));
}

/* By a random vector, as facets without area may or may not be stored. */
static void compare_theta(const layout *p)
{
    uint64_t random = 3;
    double *x = test_doubles(p->n), *expected = test_doubles(p->n);
    double *applied = test_doubles(p->n_local), *multiplied = test_doubles(p->n_local);
    for (int32_t i = 0; i < p->n; i++) {
        x[i] = random_real(&random, 0, 1);
    }
    EXPECT_OK(otreg_transport_apply_theta(p->serial, x, expected));
    EXPECT_OK(otreg_transport_apply_theta(p->distributed, x + p->first, applied));
    multiply_by_mat(p, x + p->first, multiplied);
    const int32_t *row_start, *columns;
    const double *values;
    EXPECT_OK(otreg_transport_get_theta(p->distributed, &row_start, &columns, &values));
    for (int32_t i = 0; i < p->n_local; i++) {
        double sum = 0, size = 1;
        for (int32_t k = row_start[i]; k < row_start[i + 1]; k++) {
            EXPECT(k == row_start[i] || columns[k] > columns[k - 1]);
            sum += values[k] * x[columns[k]];
            size += fabs(values[k]);
        }
        EXPECT_NEAR(applied[i], expected[p->first + i], 1e-10 * size);
        EXPECT_NEAR(multiplied[i], applied[i], TOLERANCE * size);
        EXPECT_NEAR(sum, applied[i], TOLERANCE * size);
    }
}

static void any_partition_gives_the_serial_results(int variant)
{
    partition parts = variant % N_PARTITIONS;
    site_kind kind = variant / N_PARTITIONS % N_SITE_KINDS;
    int dimension = 2 + variant / N_PARTITIONS / N_SITE_KINDS;
    layout p = layout_create(dimension,
                             dimension == 2     ? variant % 3
                             : variant % 7 == 0 ? WITH_HOLE
                                                : UNIFORM,
                             kind, parts, dimension == 2 ? 2500 : 600);
    double *psi = test_doubles(p.n);
    for (weight_kind weights = 0; weights < N_WEIGHT_KINDS; weights++) {
        set_weights(&p, weights, psi);
        compare_integrals(&p);
        compare_theta(&p);
    }
    layout_destroy(&p);
}

/* So many that a rank's ghosts are a thin layer in space too. */
static void many_sites_in_space_give_the_serial_results(int variant)
{
    (void)variant;
    layout p = layout_create(3, UNIFORM, SCATTERED, BISECTION, 8000);
    double *psi = test_doubles(p.n);
    for (weight_kind weights = ROUGH; weights < ONE_LEFT; weights += 2) {
        set_weights(&p, weights, psi);
        compare_integrals(&p);
        compare_theta(&p);
    }
    layout_destroy(&p);
}

static void cells_name_their_neighbours_by_global_numbers(int variant)
{
    (void)variant;
    layout p = layout_create(2, UNIFORM, SCATTERED, BISECTION, 400);
    double cost;
    EXPECT_OK(otreg_transport_get_cost(p.distributed, &cost));
    for (int32_t i = 0; i < p.n_local; i++) {
        int64_t sums[2] = {0};
        for (int k = 0; k < 2; k++) {
            int32_t n;
            const double *vertices;
            const int32_t *across;
            EXPECT_OK(otreg_transport_get_cell(k ? p.distributed : p.serial, k ? i : p.first + i,
                                               &n, &vertices, &across));
            while (n-- > 0) {
                sums[k] += (int64_t)across[n] * across[n];
            }
        }
        EXPECT(sums[0] > 0 && sums[0] == sums[1]);
    }
    layout_destroy(&p);
}

/* Each half has a problem of its own, while a receive of the host's waits on its communicator. */
static void it_works_on_a_subcommunicator(int variant)
{
    (void)variant;
    MPI_Comm half;
    MPI_Comm_split(MPI_COMM_WORLD, world_rank() % 2, 0, &half);
    int rank, size, word = 0, has_arrived;
    MPI_Comm_rank(half, &rank);
    MPI_Comm_size(half, &size);
    MPI_Request waiting;
    MPI_Irecv(&word, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, half, &waiting);
    const double height = 1 + world_rank() % 2, box[] = {0, 0, size, 0, size, height, 0, height};
    otreg_prior *prior;
    otreg_transport *transport;
    EXPECT_OK(otreg_prior_create_polygon(4, box, 1, &prior));
    EXPECT_OK(
        otreg_transport_create_distributed(half, prior, 1, (double[]){rank + 0.5, 0}, &transport));
    double mass;
    EXPECT_OK(otreg_transport_get_masses(transport, &mass));
    EXPECT_NEAR(mass, height, TOLERANCE);
    MPI_Test(&waiting, &has_arrived, MPI_STATUS_IGNORE);
    MPI_Cancel(&waiting);
    MPI_Wait(&waiting, MPI_STATUS_IGNORE);
    EXPECT(!has_arrived);
    MPI_Comm_free(&half);
    EXPECT_OK(otreg_transport_set_weights(transport, (double[]){rank}));
    EXPECT_OK(otreg_transport_get_masses(transport, &mass));
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(any_partition_gives_the_serial_results, 2 * N_SITE_KINDS * N_PARTITIONS),
        CASE(many_sites_in_space_give_the_serial_results, 1),
        CASE(cells_name_their_neighbours_by_global_numbers, 1),
        CASE(it_works_on_a_subcommunicator, 1),
    };
    return run_tests(argc, argv, cases, COUNT(cases));
}
