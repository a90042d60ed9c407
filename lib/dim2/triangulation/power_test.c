#include "dim2/triangulation/power_test.h"

#include "dim2/predicates/half_plane.h"
#include "dim2/predicates/orientation.h"

/* On a grid, the cross product of two differences is a whole multiple of the spacing's square. */
static int orientation_of_sites(const otr_sites *sites, int32_t a, int32_t b, int32_t c)
{
    otr_point from = sites->site[a].at, first = sites->site[b].at, second = sites->site[c].at;
    otr_estimate turn = otr_estimate_cross(otr_minus(first, from), otr_minus(second, from));
    if (fabs(turn.value) > turn.error) {
        return turn.value > 0 ? 1 : -1;
    }
    bool on_a_line = 2 * turn.error < sites->spacing * sites->spacing;
    return on_a_line ? 0 : otr_orientation(from, first, second);
}

int otr_vertex_orientation(const otr_triangulation *tri, int32_t a, int32_t b, int32_t c)
{
    if (a >= 0 && b >= 0 && c >= 0) {
        return orientation_of_sites(tri->sites, a, b, c);
    }
    if (a < 0) {
        return b < 0 && c < 0 ? 0 : otr_vertex_orientation(tri, b, c, a);
    }
    otr_half_plane first = otr_half_plane_towards(tri->domain, b);
    otr_half_plane second = otr_half_plane_towards(tri->domain, c);
    return otr_half_plane_turn(tri->sites, a, &first, &second);
}

int otr_power_test(const otr_triangulation *tri, int32_t site, int32_t a, int32_t b, int32_t c)
{
    otr_half_plane first = otr_half_plane_towards(tri->domain, a);
    otr_half_plane second = otr_half_plane_towards(tri->domain, b);
    otr_half_plane third = otr_half_plane_towards(tri->domain, c);
    return otr_half_plane_determinant(tri->sites, site, &first, &second, &third);
}

static bool comes_before(const otr_sites *sites, int32_t a, int32_t b)
{
    return a < 0 || b < 0 ? a < b : otr_precedes(sites->site[a].at, sites->site[b].at);
}

/* The determinant is linear in each perturbation, and the first with a factor decides. That factor
 * is the orientation of the three others, negated but for the site's own. */
static bool perturbed_power_test(const otr_triangulation *tri, int32_t site, int32_t a, int32_t b,
                                 int32_t c)
{
    const int32_t four[4] = {a, b, c, site};
    const int32_t others[4][3] = {{site, c, b}, {site, a, c}, {site, b, a}, {a, b, c}};
    for (unsigned left = 15; left != 0;) {
        int first = __builtin_ctz(left);
        for (int k = first + 1; k < 4; k++) {
            first = left >> k & 1 && comes_before(tri->sites, four[k], four[first]) ? k : first;
        }
        int factor =
            otr_vertex_orientation(tri, others[first][0], others[first][1], others[first][2]);
        if (factor != 0) {
            return factor > 0;
        }
        left &= ~(1U << first);
    }
    return false; /* all on a line, which no triangle is */
}

bool otr_in_conflict_exactly(const otr_triangulation *tri, int32_t site, int32_t a, int32_t b,
                             int32_t c)
{
    int outcome = otr_power_test(tri, site, a, b, c);
    return outcome ? outcome > 0 : perturbed_power_test(tri, site, a, b, c);
}
