/* Rings on a coarse grid, where they touch in every way, against winding numbers. */
#include "results.h"
#include "specimen.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

enum { MAX_RINGS = 64, MAX_VERTICES = 512 };

typedef struct ring_set {
    int32_t n, start[MAX_RINGS + 1];
    double vertices[2 * MAX_VERTICES];
} ring_set;

static const double *vertex(const ring_set *rings, int32_t k)
{
    return &rings->vertices[2 * k];
}

static const double *next_vertex(const ring_set *rings, int32_t k)
{
    int32_t ring = 0;
    while (rings->start[ring + 1] <= k) {
        ring++;
    }
    return vertex(rings, k + 1 < rings->start[ring + 1] ? k + 1 : rings->start[ring]);
}

static double turn(const double *a, const double *b, const double *c)
{
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

static bool goes_straight_on(const double *a, const double *b, const double *c)
{
    return turn(a, b, c) == 0 && (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]) >= 0;
}

/* How far a ring goes on along edge k. */
static const double *straight_end(const ring_set *rings, int32_t k)
{
    const double *end = next_vertex(rings, k);
    for (int32_t step = 0; step < rings->start[rings->n]; step++) {
        const double *next = next_vertex(rings, (int32_t)(end - rings->vertices) / 2);
        end = goes_straight_on(vertex(rings, k), end, next) ? next : end;
    }
    return end;
}

/* Also a spike through an edge, which no winding number shows. */
static bool edges_cross(const ring_set *rings)
{
    const double *ends[MAX_VERTICES];
    bool cross = false;
    for (int32_t i = 0; i < rings->start[rings->n]; i++) {
        const double *a = vertex(rings, i), *b = ends[i] = straight_end(rings, i);
        for (int32_t j = 0; j < i; j++) {
            const double *c = vertex(rings, j), *d = ends[j];
            cross |= turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
        }
    }
    return cross;
}

/* Where edge k meets the vertical line at x, which is no whole number; infinity if it does not. */
static double height_at(const ring_set *rings, int32_t k, double x)
{
    const double *a = vertex(rings, k), *b = next_vertex(rings, k);
    return (a[0] < x) == (b[0] < x) ? INFINITY : a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]);
}

/* What a few rings enclose. */
typedef struct census {
    double area;
    int least[3], most[3]; /* winding numbers */
    bool seen[8];          /* each set of rings that encloses some place and no other ring does */
} census;

/* Edges that do not cross cut the strip round x into trapezoids. Counts the one above a height. */
static void count_trapezoid(const ring_set *rings, double x, double low, census *found)
{
    double high = INFINITY;
    int set = 0;
    for (int32_t ring = 0; ring < rings->n; ring++) {
        int winding = 0;
        for (int32_t k = rings->start[ring]; k < rings->start[ring + 1]; k++) {
            double height = height_at(rings, k, x);
            high = height > low + 1e-9 ? fmin(high, height) : high;
            winding += height > low + 1e-9 ? 0 : vertex(rings, k)[0] < x ? 1 : -1;
        }
        found->least[ring] = winding < found->least[ring] ? winding : found->least[ring];
        found->most[ring] = winding > found->most[ring] ? winding : found->most[ring];
        set |= (winding != 0) << ring;
    }
    found->seen[set] = true;
    found->area += __builtin_parity((unsigned)set) ? high - low : 0;
}

static census take_census(const ring_set *rings)
{
    census found = {0};
    for (int column = -2; column < GRID + 2; column++) {
        for (int32_t k = 0; k < rings->start[rings->n]; k++) {
            double x = column + 0.5, height = height_at(rings, k, x);
            bool is_first = isfinite(height);
            for (int32_t j = 0; j < k && is_first; j++) {
                is_first = fabs(height_at(rings, j, x) - height) > 1e-9;
            }
            if (is_first) {
                count_trapezoid(rings, x, height, &found);
            }
        }
    }
    return found;
}

/* The area by the even-odd rule; 0 if rings cross, wind twice or both ways, or overlap in part. */
static double expected_area(const ring_set *rings)
{
    if (edges_cross(rings)) {
        return 0;
    }
    census found = take_census(rings);
    bool valid = true;
    for (int32_t a = 0; a < rings->n; a++) {
        valid &= found.most[a] - found.least[a] <= 1;
        for (int32_t b = 0; b < a; b++) {
            bool seen[4] = {false};
            for (int set = 0; set < 8; set++) {
                seen[(set >> a & 1) + 2 * (set >> b & 1)] |= found.seen[set];
            }
            valid &= !(seen[1] && seen[2] && seen[3]);
        }
    }
    return valid ? found.area : 0;
}

/* Returns whether they are taken. */
static bool check_rings(const ring_set *rings, int seed)
{
    otreg_prior *prior;
    double mass = 0, expected = expected_area(rings);
    otreg_status status =
        rings->n == 1
            ? otreg_prior_create_polygon(rings->start[1], rings->vertices, 1, &prior)
            : otreg_prior_create_rings(rings->n, rings->start, rings->vertices, 1, &prior);
    otreg_prior_get_mass(prior, &mass);
    if (status != (expected > 0 ? OTREG_OK : OTREG_ERROR_ARGUMENT) ||
        fabs(mass - expected) > 1e-12) {
        ck_abort_msg("seed %d: the mass is %g, not %g", seed, mass, expected);
    }
    otreg_prior_destroy(prior);
    return status == OTREG_OK;
}

/* Moving one vertex of a simple polygon gives crossings, touches, and near misses. */
START_TEST(exactly_the_polygons_that_do_not_cross_are_taken)
{
    int counts[2] = {0, 0};
    for (int seed = 0; seed < 1000; seed++) {
        uint64_t state = (uint64_t)seed;
        const prior_specimen simple = random_prior(&state, POLYGON);
        for (int32_t moved = 0; moved < simple.n_points; moved++) {
            ring_set polygon = {.n = 1, .start = {0, simple.n_points}};
            memcpy(polygon.vertices, simple.points, sizeof simple.points);
            polygon.vertices[2 * moved] += random_integer(&state, -2, 2);
            polygon.vertices[2 * moved + 1] += random_integer(&state, -2, 2);
            counts[check_rings(&polygon, seed)]++;
        }
    }
    ck_assert_int_gt(counts[false], 2000);
    ck_assert_int_gt(counts[true], 2000);
}
END_TEST

START_TEST(exactly_the_rings_that_do_not_cross_are_taken)
{
    int counts[2] = {0, 0};
    for (int seed = 0; seed < 60000; seed++) {
        uint64_t state = (uint64_t)seed;
        ring_set rings = {.n = random_integer(&state, 1, 3)};
        int32_t width = random_integer(&state, 1, 4), height = random_integer(&state, 1, 2);
        for (int32_t ring = 0; ring < rings.n; ring++) {
            rings.start[ring + 1] = rings.start[ring] + random_integer(&state, 3, 2 + 7 / rings.n);
        }
        for (int32_t k = 0; k < 2 * rings.start[rings.n]; k++) {
            rings.vertices[k] = random_integer(&state, 0, (k + seed) % 2 ? width : height);
        }
        counts[check_rings(&rings, seed)] += rings.n > 1;
    }
    ck_assert_int_gt(counts[false], 3000);
    ck_assert_int_gt(counts[true], 3000);
}
END_TEST

START_TEST(a_ring_may_touch_itself)
{
    const double ring[] = {0, 0, 2, 0, 1, 2, 3, 2, 2, 0, 4, 0, 4, 4, 0, 4};
    otreg_prior *prior;
    double mass;
    ASSERT_OK(otreg_prior_create_polygon(8, ring, 1, &prior));
    ASSERT_OK(otreg_prior_get_mass(prior, &mass));
    ASSERT_NEAR(mass, 14, 1e-14);
    otreg_prior_destroy(prior);
}
END_TEST

static void add_square(uint64_t *state, ring_set *rings, double x, double y, double side)
{
    const double corners[] = {x, y, x + side, y, x + side, y + side, x, y + side};
    int32_t first = random_integer(state, 0, 3), step = 1 + 2 * random_integer(state, 0, 1);
    for (int32_t k = 0; k < 4; k++) {
        memcpy(&rings->vertices[2 * (4 * rings->n + k)], &corners[2 * ((first + step * k) % 4)],
               2 * sizeof(double));
    }
    rings->n++;
    rings->start[rings->n] = 4 * rings->n;
}

/* Each pixel is a part, or a hole in a frame that comes last: they meet along edges and at corners.
 */
START_TEST(squares_equal_their_image)
{
    for (int seed = 0; seed < 40; seed++) {
        uint64_t state = (uint64_t)seed;
        ring_set rings = {0};
        double pixels[GRID * GRID];
        for (int32_t k = 0; k < GRID * GRID; k++) {
            div_t place = div(k, GRID);
            pixels[k] = k == 7 || random_integer(&state, 0, 1) ? 3 : 0;
            if ((pixels[k] > 0) != _i) {
                add_square(&state, &rings, place.rem, place.quot, 1);
            }
        }
        if (_i) {
            add_square(&state, &rings, 0, 0, GRID);
        }
        otreg_prior *prior;
        otreg_transport *transport;
        site_specimen sites = random_sites(&state, 10);
        ASSERT_OK(otreg_prior_create_rings(rings.n, rings.start, rings.vertices, 3, &prior));
        ASSERT_OK(otreg_transport_create(prior, sites.n, sites.at, &transport));
        oracle_prior *image = oracle_image(GRID, GRID, pixels, (double[]){0, 0, GRID, GRID});
        assert_matches_oracle(transport, image, sites_for_oracle(&sites), 1e-12, "squares");
        oracle_prior_destroy(image);
        otreg_transport_destroy(transport);
        otreg_prior_destroy(prior);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, exactly_the_polygons_that_do_not_cross_are_taken);
    tcase_add_test(tests, exactly_the_rings_that_do_not_cross_are_taken);
    tcase_add_test(tests, a_ring_may_touch_itself);
    tcase_add_loop_test(tests, squares_equal_their_image, 0, 2);
}
