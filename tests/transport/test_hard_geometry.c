/* Inputs on which floating point alone goes wrong, against the exact oracle. */
#include "boxes.h"
#include "oracle/compare.h"
#include "support/random.h"

enum { SIDE = 5, N = SIDE * SIDE, TRIALS = 4 };

typedef struct scene {
    double corners[8], sites[2 * N], psi[N];
} scene;

static void set_site(scene *made, int32_t i, double x, double y)
{
    made->sites[2 * i] = x;
    made->sites[2 * i + 1] = y;
}

/* A cloud in [-1, 1]^2, with weights on every other trial. */
static scene cloud(uint64_t *seed, int trial)
{
    scene made = {{-1, -1, 1, -1, 1, 1, -1, 1}, {0}, {0}};
    for (int32_t i = 0; i < N; i++) {
        double x = random_real(seed, -1.2, 1.2);
        set_site(&made, i, x, random_real(seed, -1.2, 1.2));
        made.psi[i] = trial % 2 * random_real(seed, 0, 0.3);
    }
    return made;
}

static void map_points(int32_t n, double *points, const double matrix[4], double x, double y)
{
    for (double *at = points; at < points + 2 * n; at += 2) {
        double first = matrix[0] * at[0] + matrix[1] * at[1] + x;
        at[1] = matrix[2] * at[0] + matrix[3] * at[1] + y;
        at[0] = first;
    }
}

static void scale_and_shift(scene *made, double unit, double x, double y)
{
    map_points(4, made->corners, (double[]){unit, 0, 0, unit}, x, y);
    map_points(N, made->sites, (double[]){unit, 0, 0, unit}, x, y);
    for (int32_t i = 0; i < N; i++) {
        made->psi[i] *= unit * unit;
    }
}

static void close_pairs(scene *made, int trial)
{
    for (int32_t i = 1; i < N; i += 2) {
        set_site(made, i, made->sites[2 * i - 2] + 1e-6 * cos(i),
                 made->sites[2 * i - 1] + 1e-6 * sin(i));
        made->psi[i] = made->psi[i - 1] + trial * 1e-8;
    }
}

/* The weights' slope carries the tiny cells far from their sites. */
static void tilted_cluster(scene *made, int trial)
{
    map_points(N, made->sites, (double[]){1e-6, 0, 0, 1e-6}, 0.4, -0.2);
    for (int32_t i = 0; i < N; i++) {
        made->psi[i] = 1e-12 * made->psi[i] + 0.3 * trial * made->sites[2 * i];
    }
}

static void ulps_apart(scene *made, int trial)
{
    for (int32_t i = 0; i < 16; i++) {
        int32_t column = i % 4, row = i / 4;
        set_site(made, i, 0.3 + 0x1p-54 * column, 0.7 + 0x1p-53 * row);
        made->psi[i] *= trial > 1 ? 1e-32 : 1e-16;
    }
}

static void subnormal_coordinates(scene *made, int trial)
{
    for (int32_t i = 0; i < 5; i++) {
        set_site(made, i, made->sites[2 * i] * 1e-200, i * 0x1p-1074);
        made->psi[i] *= trial > 1 ? 0 : 1e-200;
    }
}

static void decimal_grid(scene *made, int trial)
{
    for (int32_t i = 0; i < N; i++) {
        int32_t column = i % SIDE, row = i / SIDE;
        set_site(made, i, 0.3 * column + 0.1 * row * (trial % 3) - 0.9,
                 0.3 * row - 0.1 * column * (trial % 3) - 0.3);
        made->psi[i] = trial == 3 ? 0.1 * made->sites[2 * i] : 0;
    }
}

static void decimal_line(scene *made, int trial)
{
    for (int32_t i = 0; i < N; i++) {
        set_site(made, i, 0.1 * i - 1.2, 0.03 * i - 0.4);
        /* Every bisector nearly goes through the origin. */
        double square = pow(made->sites[2 * i], 2) + pow(made->sites[2 * i + 1], 2);
        made->psi[i] = trial == 2 ? square : made->psi[i];
    }
}

static void circle(scene *made, int trial)
{
    for (int32_t i = 0; i < N; i++) {
        set_site(made, i, 0.1 + 0.3 * (trial + 1) * cos(i), 0.3 * (trial + 1) * sin(i));
        made->psi[i] = 0;
    }
}

static void map_coordinates(scene *made, int trial)
{
    if (trial > 1) {
        decimal_grid(made, trial);
    }
    scale_and_shift(made, 1.7, 5e6 + 0.3, -4.2e6);
}

static void units(scene *made, int trial)
{
    scale_and_shift(made, (double[]){1e-9, 1e9, 1e-35, 1e35}[trial], 0, 0);
}

static void sliver(scene *made, int trial)
{
    double width = trial < 2 ? 1e-9 : 1e-14;
    map_points(4, made->corners, (double[]){1, 0, 0, width}, 0, 0.25);
    if (trial % 3 == 0) {
        map_points(N, made->sites, (double[]){1, 0, 0, width}, 0, 0.25);
    }
}

static void slanted_sliver(scene *made, int trial)
{
    sliver(made, trial);
    map_points(4, made->corners, (double[]){0.8, -0.6, 0.6, 0.8}, 0, 0);
    map_points(N, made->sites, (double[]){0.8, -0.6, 0.6, 0.8}, 0, 0);
}

/* With weights that bring their cells back into the domain. */
static void far_sites(scene *made, int trial)
{
    double distance = trial < 2 ? 1e6 : 1e12;
    for (int32_t i = 0; i < N; i++) {
        double x = made->sites[2 * i], y = made->sites[2 * i + 1];
        set_site(made, i, x + distance, y);
        made->psi[i] += 2 * distance * (made->sites[2 * i] - distance);
    }
}

static void far_ring(scene *made, int trial)
{
    circle(made, 0);
    map_points(N, made->sites, (double[]){1, 0, 0, 1}, -0.1, 0);
    double radius = pow(1e4, trial + 1);
    map_points(N, made->sites, (double[]){radius, 0, 0, radius}, 0, 0);
}

static void weight_offset(scene *made, int trial)
{
    for (int32_t i = 0; i < N; i++) {
        made->psi[i] += (double[]){1e9, -1e14, 1e300, 1e12}[trial];
    }
}

static void (*const hardships[])(scene *made, int trial) = {
    close_pairs,     ulps_apart,    subnormal_coordinates,
    decimal_grid,    decimal_line,  circle,
    map_coordinates, units,         sliver,
    slanted_sliver,  far_sites,     far_ring,
    weight_offset,   tilted_cluster};

START_TEST(agrees_with_the_oracle)
{
    uint64_t seed = (uint64_t)_i;
    scene made = cloud(&seed, _i % TRIALS);
    hardships[_i / TRIALS](&made, _i % TRIALS);
    otreg_transport *transport = polygon_transport(4, made.corners, N, made.sites);
    oracle_prior *prior = oracle_polygon(4, made.corners, 1);
    assert_matches_oracle(transport, prior, (oracle_sites){N, made.sites, made.psi, false}, 1e-10,
                          "psi");

    /* The rounded xi are other weights, and have their own exact cells. */
    double xi[N];
    ASSERT_OK(otreg_transport_get_xi(transport, xi));
    assert_matches_oracle(transport, prior, (oracle_sites){N, made.sites, xi, true}, 1e-10, "xi");
    oracle_prior_destroy(prior);
    otreg_transport_destroy(transport);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, agrees_with_the_oracle, 0, COUNT(hardships) * TRIALS);
}
