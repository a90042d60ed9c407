/* Beyond the oracle's reach: an image, and the mesh of its halved pixels, are cut by separate code
 * and must agree. */
#include "results.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

enum { SIDE = 128, N_PIXELS = SIDE * SIDE, N_NODES = (SIDE + 1) * (SIDE + 1), N_SITES = 2500 };

static double pixel_at(int32_t k)
{
    uint64_t state = (uint64_t)k;
    return k % SIDE / 16 == 2 ? 0 : fmax(random_real(&state, -1, 4), 0);
}

static otreg_prior *create_image(void)
{
    static double pixels[N_PIXELS];
    for (int32_t k = 0; k < N_PIXELS; k++) {
        pixels[k] = pixel_at(k);
    }
    otreg_prior *prior;
    ASSERT_OK(otreg_prior_create_image(SIDE, SIDE, pixels, (double[]){0, 0, SIDE, SIDE}, &prior));
    return prior;
}

static otreg_prior *create_mesh(void)
{
    static double nodes[2 * N_NODES], density[2 * N_PIXELS];
    static int32_t triangles[6 * N_PIXELS];
    for (int32_t k = 0; k < N_NODES; k++) {
        div_t place = div(k, SIDE + 1);
        nodes[2 * k] = place.rem;
        nodes[2 * k + 1] = place.quot;
    }
    for (int32_t k = 0; k < N_PIXELS; k++) {
        int32_t low = k + k / SIDE, high = low + SIDE + 1;
        int32_t both[] = {low, low + 1, high + 1, low, high, high + 1};
        memcpy(&triangles[6 * k], both, sizeof both);
        density[2 * k] = density[2 * k + 1] = pixel_at(k);
    }
    otreg_prior *prior;
    ASSERT_OK(
        otreg_prior_create_triangles(N_NODES, nodes, 2 * N_PIXELS, triangles, density, &prior));
    return prior;
}

typedef enum site_layout { FEW, CLOUD, LATTICE, SLANTED_LINE, RING, N_LAYOUTS } site_layout;

/* Returns the number of sites. */
static int32_t lay_out(site_layout layout, double *sites)
{
    for (int32_t i = 0; i < N_SITES; i++) {
        double *site = &sites[2 * i];
        if (layout == LATTICE) { /* every edge lies on a pixel border */
            div_t place = div(i, 50);
            site[0] = 2 * place.rem;
            site[1] = 4 * place.quot;
        } else if (layout == SLANTED_LINE) {
            site[0] = 0.4 * i;
            site[1] = 0.3 * i;
        } else if (layout == RING) { /* one cell has all the others for neighbours */
            site[0] = 64 + (i ? 90 * cos(2 * M_PI * i / (N_SITES - 1)) : 0);
            site[1] = 64 + (i ? 90 * sin(2 * M_PI * i / (N_SITES - 1)) : 0);
        }
    }
    return layout == FEW ? 5 : N_SITES;
}

START_TEST(an_image_equals_its_mesh)
{
    double *sites = random_points(N_SITES, 0, SIDE);
    int32_t n = lay_out(_i, sites);
    assert_same_results(results_of(create_mesh(), n, sites, 1),
                        results_of(create_image(), n, sites, 1), 1e-11);
    free(sites);
}
END_TEST

START_TEST(threads_change_no_bit)
{
    otreg_prior *(*create)(void) = _i ? create_mesh : create_image;
    double *sites = random_points(N_SITES, 0, SIDE);
    assert_same_results(results_of(create(), N_SITES, sites, 3),
                        results_of(create(), N_SITES, sites, 1), 0);
    free(sites);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_image_equals_its_mesh, 0, N_LAYOUTS);
    tcase_add_loop_test(tests, threads_change_no_bit, 0, 2);
}
