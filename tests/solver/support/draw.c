#include "solver/support/draw.h"

#include "support/random.h"

#include <stdio.h>
#include <stdlib.h>

typedef enum layout { GRID, UNIFORM, CLUSTERS, LINE, OVERHANGING, OUTSIDE } layout;
typedef enum shape { SQUARE, L_SHAPE, BELL, ISLANDS } shape;
typedef enum family { LINEAR, SENSORS, FEES, SENSORS_AND_FEES, CHAIN } family;
typedef enum limits { UNBOUNDED, UPPER, LOWER, BOTH, SOME_FIXED } limits;

static bool chance(uint64_t *seed, double probability)
{
    return random_real(seed, 0, 1) < probability;
}

static double power_of_ten(uint64_t *seed, double low, double high)
{
    return pow(10, random_real(seed, low, high));
}

static otreg_prior *draw_prior(shape kind)
{
    enum { SIDE = 10 };
    otreg_prior *prior = NULL;
    if (kind == SQUARE) {
        return square_prior();
    }
    if (kind == L_SHAPE) {
        const double corners[] = {-1, -1, 1, -1, 1, 0, 0, 0, 0, 1, -1, 1};
        ASSERT_OK(otreg_prior_create_polygon(6, corners, 2, &prior));
        return prior;
    }
    double *centres = grid_sites(SIDE);
    double pixels[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
        double x = centres[2 * i];
        double y = centres[2 * i + 1];
        pixels[i] = kind == BELL ? exp(-3 * (x * x + y * y)) : fabs(x) > 0.4 && fabs(y) > 0.2;
    }
    free(centres);
    ASSERT_OK(otreg_prior_create_image(SIDE, SIDE, pixels, (double[]){-1, -1, 1, 1}, &prior));
    return prior;
}

/* The same shapes, but for the L, over -1 < z < 1. */
static otreg_prior *draw_spatial_prior(shape kind)
{
    enum { SIDE = 5 };
    otreg_prior *prior = NULL;
    if (kind <= L_SHAPE) {
        const double corners[] = {-1, -1, -1, 1, -1, -1, -1, 1, -1, -1, -1, 1,
                                  1,  1,  -1, 1, -1, 1,  -1, 1, 1,  1,  1,  1};
        ASSERT_OK(otreg_prior_create_polyhedron(kind == SQUARE ? 8 : 4, corners, 0.5, &prior));
        return prior;
    }
    double voxels[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
        int x = i % SIDE - 2;
        int y = i / SIDE - 2;
        voxels[i] = kind == BELL ? exp(-0.5 * (x * x + y * y)) : abs(x) == 2 && y != 0;
    }
    ASSERT_OK(
        otreg_prior_create_voxels(SIDE, SIDE, 1, voxels, (double[]){-1, -1, -1, 1, 1, 1}, &prior));
    return prior;
}

/* In a new array. */
static double *lift_sites(layout kind, int32_t n, const double *sites, uint64_t *seed)
{
    double *points = test_allocate(3 * (size_t)n, sizeof *points);
    for (int32_t i = 0; i < n; i++) {
        memcpy(points + 3 * i, sites + 2 * i, 2 * sizeof *sites);
        points[3 * i + 2] = kind == GRID   ? i % 2 - 0.5
                            : kind == LINE ? sites[2 * i] / 4
                                           : random_real(seed, -1, 1);
    }
    return points;
}

static double *draw_sites(layout kind, int32_t side, uint64_t *seed)
{
    double *sites = grid_sites(side);
    for (int32_t i = 0; kind != GRID && i < side * side; i++) {
        double x = random_real(seed, -1, 1);
        double y = random_real(seed, -1, 1);
        double cluster = i % 3 - 1;
        const double options[][2] = {
            [UNIFORM] = {x, y},
            [CLUSTERS] = {0.6 * cluster + x / 10, cluster * cluster - 0.5 + y / 10},
            [LINE] = {x, x / 2},
            [OVERHANGING] = {2 * x, 2 * y},
            [OUTSIDE] = {x + 4, y + 1}};
        memcpy(sites + 2 * i, options[kind], sizeof options[kind]);
    }
    return sites;
}

static void draw_objective(objective *g, family kind, const double *sites, double alpha,
                           uint64_t *seed)
{
    objective_add_slope(g, sites, kind == LINEAR ? 1 : alpha * power_of_ten(seed, -1, 2));
    if (kind == SENSORS || kind == SENSORS_AND_FEES) {
        int32_t count = (int32_t)power_of_ten(seed, 0, 1.7);
        loss sensor_loss = (loss)random_integer(seed, LOSS_SQUARE, LOSS_DOUBLE_WELL);
        objective_add_sensors(g, sites, count, sensor_loss, 1, seed);
    }
    if (kind >= FEES) {
        loss fee_loss = (loss)random_integer(seed, LOSS_SQUARE, LOSS_QUARTIC);
        objective_add_fees(g, fee_loss, alpha * power_of_ten(seed, -2, 2), seed);
    }
    if (kind == CHAIN) {
        g->chain_weight = alpha * power_of_ten(seed, -2, 1);
    }
    g->constant = chance(seed, 0.1) ? 1000 : 0;
}

static form draw_form(family kind, uint64_t *seed)
{
    if (kind == FEES && chance(seed, 0.4)) {
        return FORM_DIAGONAL;
    }
    if ((kind == FEES || kind == CHAIN) && chance(seed, 0.3)) {
        return FORM_TRIDIAGONAL;
    }
    return chance(seed, 0.8) ? (form)random_integer(seed, FORM_NONE, FORM_PRODUCTS)
                             : (form)random_integer(seed, FORM_DENSE, FORM_OWN_SOLVE);
}

/* The even spread of the mass meets them all. */
static void draw_bounds(rig *r, limits kind, uint64_t *seed)
{
    double mean = r->total_mass / r->n;
    double *lower = test_allocate(2 * (size_t)r->n, sizeof *lower);
    double *upper = lower + r->n;
    double room = power_of_ten(seed, -1.5, 0.5);
    for (int32_t i = 0; i < r->n; i++) {
        bool fixed = kind == SOME_FIXED && chance(seed, 0.3);
        lower[i] = fixed ? mean : mean / (1 + room * random_real(seed, 0, 5));
        upper[i] = fixed ? mean : mean * (1 + room * random_real(seed, 0, 2));
    }
    rig_set_bounds(r, kind == UPPER ? NULL : lower, kind == LOWER ? NULL : upper);
    free(lower);
}

static void draw_penalty(rig *r, uint64_t *seed)
{
    const double exponents[] = {1, 1, 1.2, 1.5, 2, 2, 3};
    double *volumes = test_allocate((size_t)r->n, sizeof *volumes);
    for (int32_t i = 0; i < r->n; i++) {
        volumes[i] = r->total_mass / r->n * power_of_ten(seed, -0.5, 0.5);
    }
    double coefficient = r->alpha * power_of_ten(seed, -3, 1);
    rig_set_penalty(r, coefficient, exponents[random_integer(seed, 0, COUNT(exponents) - 1)],
                    volumes);
    free(volumes);
}

draw *draw_create(uint64_t seed, int32_t max_sites, double least_alpha)
{
    draw *d = test_allocate(1, sizeof *d);
    unsigned long long number = seed;
    int32_t side = random_integer(&seed, 1, (int32_t)sqrt(max_sites));
    shape domain = chance(&seed, 0.5) ? SQUARE : (shape)random_integer(&seed, L_SHAPE, ISLANDS);
    layout places = (layout)random_integer(&seed, GRID, OUTSIDE);
    family kind = chance(&seed, 0.4) ? SENSORS : (family)random_integer(&seed, LINEAR, CHAIN);
    limits bounds =
        chance(&seed, 0.75) ? UNBOUNDED : (limits)random_integer(&seed, UPPER, SOME_FIXED);
    double alpha = power_of_ten(&seed, log10(least_alpha), 0);
    double start = chance(&seed, 0.5) ? 0 : power_of_ten(&seed, -2, 4);

    double *sites = draw_sites(places, side, &seed);
    uint64_t extra = ~seed;
    double *points = chance(&extra, 0.2) ? lift_sites(places, side * side, sites, &extra) : NULL;
    int dimension = points ? 3 : 2;
    d->r = rig_create(points ? draw_spatial_prior(domain) : draw_prior(domain), side * side,
                      points ? points : sites, alpha,
                      (callbacks){objective_evaluate, objective_product, &d->g});
    free(points);
    d->g = objective_create(side * side, d->r->total_mass);
    draw_objective(&d->g, kind, sites, alpha, &seed);
    free(sites);
    d->hessian = draw_form(kind, &seed);
    rig_set(d->r, OTREG_METHOD_AUTO, d->hessian);
    rig_set_random_weights(d->r, start, seed);
    if (bounds != UNBOUNDED) {
        draw_bounds(d->r, bounds, &seed);
    }
    if (chance(&extra, 0.2)) {
        draw_penalty(d->r, &extra);
    }
    if (chance(&extra, 0.25)) {
        const double distortions[] = {1, 0.9, 1.3, 0.3, 100, 0, -1};
        rig_set_approximation(d->r, distortions[random_integer(&extra, 0, COUNT(distortions) - 1)]);
    }
    snprintf(
        d->description, sizeof d->description,
        "seed %llu: %dD, n %d, shape %d, layout %d, family %d, sensors %d of loss %d, fees %.1e of "
        "loss %d, form %d, limits %d, alpha %.1e, start %.1e, penalty %.1e of exponent %g, "
        "distortion %g",
        number, dimension, side * side, domain, places, kind, d->g.n_sensors, d->g.sensor_loss,
        d->g.fee_weight[0] / alpha, d->g.fee_loss, d->hessian, bounds, alpha, start,
        d->r->coefficient / alpha, d->r->exponent, d->r->distortion);
    return d;
}

void draw_destroy(draw *d)
{
    rig_destroy(d->r);
    objective_destroy(&d->g);
    free(d);
}
