/* Voxels and meshes against the oracle, on every layout of sites. Each meets one kind of weights,
 * and in the thorough build all kinds, also in map coordinates. */
#include "layouts.h"
#include "oracle3/compare.h"
#include "specimens.h"
#include "support/test.h"

#include <stdio.h>

enum { M = 3, MOST_SITES = M * M * M };

START_TEST(every_layout_matches_the_oracle)
{
    uint64_t state = (uint64_t)_i;
    const int kind = _i / N_SITE_LAYOUTS % N_SPECIMENS, layout = _i % N_SITE_LAYOUTS;
    const bool is_mapped = _i >= N_SPECIMENS * N_SITE_LAYOUTS && layout != SITES_ULPS_APART;
    double unit[3 * MOST_SITES], sites[3 * MOST_SITES], weights[MOST_SITES];
    int32_t n = lay_out_sites(layout, M, &state, unit);
    for (int32_t k = 0; k < 3 * n; k++) {
        sites[k] = unit[k] + 5.7e6 * is_mapped;
    }
    specimen domain = specimen_create(kind, 5.7e6 * is_mapped, &state);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(domain.prior, n, sites, &transport));
    for (int weighting = 0; weighting < N_WEIGHT_LAYOUTS; weighting++) {
        if (THOROUGH || weighting == (layout + kind) % N_WEIGHT_LAYOUTS ||
            (weighting == WEIGHTS_ZERO && layout == SITES_GRID)) {
            char label[64];
            snprintf(label, sizeof label, "prior %d, sites %d, weights %d", kind, layout,
                     weighting);
            lay_out_weights(weighting, n, unit, &state, weights);
            assert_matches_oracle3(transport, domain.exact,
                                   (oracle_sites){n, sites, weights, false}, 1e-11, label);
        }
    }
    otreg_transport_destroy(transport);
    specimen_release(&domain);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_layout_matches_the_oracle, 0,
                        (1 + THOROUGH) * N_SPECIMENS * N_SITE_LAYOUTS);
}
