#include "hard_case.h"

#include "support/random.h"
#include "support/test.h"

#include <stdbool.h>
#include <stdlib.h>

enum { SIDE = 48, N_SPOTS = 4 };

/* Everything is drawn round the unit square, and then moved to its units. */
typedef struct drawing {
    uint64_t state;
    double scale, offset[2];
    double spots[N_SPOTS][2];
    double angle, distance;
} drawing;

static void to_units(const drawing *draw, int32_t n, double *points)
{
    for (int32_t k = 0; k < 2 * n; k++) {
        points[k] = draw->offset[k % 2] + draw->scale * points[k];
    }
}

static double distance_to_spots(const drawing *draw, double x, double y)
{
    double least = INFINITY;
    for (int k = 0; k < N_SPOTS; k++) {
        least = fmin(least, hypot(x - draw->spots[k][0], y - draw->spots[k][1]));
    }
    return least;
}

static double pixel_value(drawing *draw, prior_kind kind, int column, int row)
{
    double x = (column + 0.5) / SIDE;
    double y = (row + 0.5) / SIDE;
    double distance = distance_to_spots(draw, x, y);
    switch (kind) {
    case PRIOR_WAVES:
        return 1.05 + sin(9 * x + draw->angle) * cos(7 * y);
    case PRIOR_NOISE:
        return pow(10, random_real(&draw->state, -6, 0));
    case PRIOR_PEAKS:
        return exp(-1500 * distance * distance);
    case PRIOR_DISCS:
        return distance < 0.12;
    case PRIOR_FAINT_SEA:
        return distance < 0.12 ? 1 : 1e-9;
    case PRIOR_RING:
        return fabs(hypot(x - 0.5, y - 0.5) - 0.4) < 0.05;
    case PRIOR_CHESSBOARD:
        return (column / 6 + row / 6) % 2;
    default:
        return column + row == 0 || random_real(&draw->state, 0, 1) < 0.02;
    }
}

static otreg_prior *make_image(drawing *draw, prior_kind kind)
{
    double pixels[SIDE * SIDE];
    for (int k = 0; k < SIDE * SIDE; k++) {
        pixels[k] = pixel_value(draw, kind, k % SIDE, k / SIDE);
    }
    double box[] = {0, 0, 1, 1};
    to_units(draw, 2, box);
    otreg_prior *prior;
    ASSERT_OK(otreg_prior_create_image(SIDE, SIDE, pixels, box, &prior));
    return prior;
}

static otreg_prior *make_triangles(drawing *draw)
{
    double nodes[] = {0, 0, 0.3, 0, 0, 0.2, 1, 1, 0.6, 0.9, 0.9, 0.5, 0.1, 0.9, 0.2, 0.9, 0.1, 0.8};
    const int32_t triangles[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    double density[9];
    for (int k = 0; k < 9; k++) {
        density[k] = k % 3 ? random_real(&draw->state, 0.5, 2) : 0;
    }
    to_units(draw, 9, nodes);
    otreg_prior *prior;
    ASSERT_OK(otreg_prior_create_mesh(9, nodes, 3, triangles, density, &prior));
    return prior;
}

static otreg_prior *make_polygon(const drawing *draw, int32_t n, double *vertices)
{
    to_units(draw, n, vertices);
    otreg_prior *prior;
    ASSERT_OK(otreg_prior_create_polygon(n, vertices, 3, &prior));
    return prior;
}

static otreg_prior *make_prior(drawing *draw, prior_kind kind)
{
    switch (kind) {
    case PRIOR_SQUARE:
        return make_polygon(draw, 4, (double[]){0, 0, 1, 0, 1, 1, 0, 1});
    case PRIOR_SLIVER:
        return make_polygon(draw, 3, (double[]){0, 0, 1, 0.7, 1, 0.701});
    case PRIOR_HORSESHOE:
        return make_polygon(draw, 8,
                            (double[]){0, 0, 1, 0, 1, 1, 0.9, 1, 0.9, 0.1, 0.1, 0.1, 0.1, 1, 0, 1});
    case PRIOR_TRIANGLES:
        return make_triangles(draw);
    default:
        return make_image(draw, kind);
    }
}

/* Site i of n, from a random point of the unit square. */
static void place_site(const drawing *draw, sites_kind kind, int32_t i, int32_t n, double *site)
{
    int32_t side = (int32_t)ceil(sqrt(n));
    int32_t row = i / side;
    double along = (i + site[0] / 2) / n;
    const double heading[] = {cos(draw->angle), sin(draw->angle)};
    for (int c = 0; c < 2; c++) {
        const double places[N_SITES_KINDS] = {
            [SITES_CLOUD] = site[c],
            [SITES_GRID] = (c ? row : i % side) / (double)side,
            [SITES_FAR] = site[c] + draw->distance * heading[c],
            [SITES_WIDE] = (site[c] - 0.5) * draw->distance,
            [SITES_ROW] = c ? 0.5 : 3 * along - 1,
            [SITES_LINE] = draw->spots[0][c] + along * heading[c],
            [SITES_CIRCLE] = 0.5 + 0.7 * cos(2 * M_PI * i / n + c * M_PI / 2),
            [SITES_CLUSTERS] = draw->spots[i % N_SPOTS][!c] + 1e-3 * site[c],
            [SITES_OUTLIERS] = i % 50 == 1 ? (site[c] - 0.5) * 100 : site[c]};
        site[c] = places[kind];
    }
}

static double draw_target(drawing *draw, targets_kind kind, int32_t i, int32_t n)
{
    double random = random_real(&draw->state, 0, 1);
    const double targets[N_TARGETS_KINDS] = {[TARGETS_EQUAL] = 1,
                                             [TARGETS_RANDOM] = random + 0.01,
                                             [TARGETS_HALF_ZERO] = i == n - 1 || random < 0.5,
                                             [TARGETS_DECADES] = pow(10, -8 * random),
                                             [TARGETS_ONE_HEAVY] = i == n / 2 ? 9 * n : 1,
                                             [TARGETS_BELL] = exp(-900.0 * i / n * i / n)};
    return targets[kind];
}

static drawing start_drawing(units_kind units, uint64_t seed)
{
    const double scales[N_UNITS_KINDS] = {1, 8, 1e-9, 1e9};
    drawing draw = {.state = seed, .scale = scales[units]};
    if (units == UNITS_MAP) {
        draw.offset[0] = 4e5;
        draw.offset[1] = 5e6;
    }
    for (int k = 0; k < 2 * N_SPOTS; k++) {
        draw.spots[k / 2][k % 2] = random_real(&draw.state, 0, 1);
    }
    draw.angle = random_real(&draw.state, 0, 2 * M_PI);
    /* At map coordinates neither psi nor xi resolves the cells of sites that are much farther. */
    draw.distance = pow(10, random_real(&draw.state, 0.5, units == UNITS_MAP ? 2 : 7));
    return draw;
}

hard_kinds hard_kinds_draw(uint64_t seed)
{
    uint64_t state = ~seed;
    hard_kinds kinds;
    kinds.prior = (prior_kind)random_integer(&state, 0, N_PRIOR_KINDS - 1);
    kinds.sites = (sites_kind)random_integer(&state, 0, N_SITES_KINDS - 1);
    kinds.targets = (targets_kind)random_integer(&state, 0, N_TARGETS_KINDS - 1);
    kinds.units = (units_kind)random_integer(&state, 0, N_UNITS_KINDS - 1);
    return kinds;
}

hard_case hard_case_create(hard_kinds kinds, int32_t n, uint64_t seed)
{
    drawing draw = start_drawing(kinds.units, seed);
    hard_case problem = {.n = n,
                         .prior = make_prior(&draw, kinds.prior),
                         .sites = test_allocate(2 * (size_t)n, sizeof(double)),
                         .targets = test_allocate((size_t)n, sizeof(double))};
    double sum = 0;
    for (int32_t i = 0; i < n; i++) {
        problem.sites[2 * i] = random_real(&draw.state, 0, 1);
        problem.sites[2 * i + 1] = random_real(&draw.state, 0, 1);
        place_site(&draw, kinds.sites, i, n, &problem.sites[2 * i]);
        problem.targets[i] = draw_target(&draw, kinds.targets, i, n);
        sum += problem.targets[i];
    }
    to_units(&draw, n, problem.sites);
    double mass;
    ASSERT_OK(otreg_prior_get_mass(problem.prior, &mass));
    for (int32_t i = 0; i < n; i++) {
        problem.targets[i] *= mass / sum;
    }
    problem.mean_mass = mass / n;
    ASSERT_OK(otreg_transport_create(problem.prior, n, problem.sites, &problem.transport));
    return problem;
}

void hard_case_destroy(hard_case *problem)
{
    otreg_transport_destroy(problem->transport);
    otreg_prior_destroy(problem->prior);
    free(problem->sites);
    free(problem->targets);
}

double hard_case_error(const hard_case *problem)
{
    double *masses = test_allocate((size_t)problem->n, sizeof(double));
    ASSERT_OK(otreg_transport_get_masses(problem->transport, masses));
    double error = 0;
    for (int32_t i = 0; i < problem->n; i++) {
        error = fmax(error, fabs(masses[i] - problem->targets[i]));
    }
    free(masses);
    return error / problem->mean_mass;
}
