#include "dim3/triangulation/power_test.h"

#include "dim3/predicates/box_ties.h"

int otr3_orientation_with(const otr3_tds *mesh, const int32_t vertex[4], int k, int32_t other)
{
    int32_t four[4] = {vertex[0], vertex[1], vertex[2], vertex[3]};
    four[k] = other;
    int32_t site = otr3_last_vertex(four);
    if (site < 0) {
        return 0;
    }
    int place = otr3_place_of(four, site);
    otr3_half_space room[3];
    const otr3_half_space *row[3];
    for (int i = 0; i < 3; i++) {
        row[i] = otr3_refer_to(mesh->domain, four[otr3_face_place(place, i)], &room[i]);
    }
    return -otr3_half_space_turn(mesh->sites, site, row[0], row[1], row[2]);
}

static bool comes_before(const otr_sites *sites, int32_t a, int32_t b)
{
    if (a < 0 || b < 0) {
        return a < 0 && (b >= 0 || a > b);
    }
    return otr3_precedes(sites->site3[a].at, sites->site3[b].at);
}

/* The sign of a tie after the perturbation. The determinant is linear in each gain, so the first
 * gain with a factor decides. That of a vertex is the negative of its cofactor, and that of the
 * site is the orientation of the four, which is `orientation`. `cofactor` may be NULL. */
static int break_tie(const otr3_tds *mesh, const int32_t vertex[4], int32_t site, int orientation,
                     const double *cofactor)
{
    unsigned left = 0;
    for (int k = 0; k < 4; k++) {
        left |= (unsigned)(!cofactor || cofactor[k] != 0) << k;
    }
    while (left != 0) {
        int first = __builtin_ctz(left);
        for (unsigned rest = left & (left - 1); rest != 0; rest &= rest - 1) {
            int k = __builtin_ctz(rest);
            first += (k - first) * comes_before(mesh->sites, vertex[k], vertex[first]);
        }
        if (orientation != 0 && comes_before(mesh->sites, site, vertex[first])) {
            break;
        }
        double factor =
            cofactor ? cofactor[first] : otr3_orientation_with(mesh, vertex, first, site);
        if (factor != 0) {
            return factor > 0 ? -1 : 1;
        }
        left &= ~(1U << first);
    }
    return orientation;
}

/* The sign of the sum of the heights under their cofactors, after the perturbation. */
static int power_test(const otr3_tds *mesh, const int32_t vertex[4], int32_t site, int orientation)
{
    otr3_half_space room[4];
    otr3_system system = {.sites = mesh->sites, .site = site};
    for (int k = 0; k < 4; k++) {
        system.row[k] = otr3_refer_to(mesh->domain, vertex[k], &room[k]);
    }
    otr3_box_system box;
    bool is_box = otr3_box_determinant(&system, &box);
    int sign = is_box ? (box.sum > 0) - (box.sum < 0) : -otr3_determinant_sign(&system, 4);
    return sign ? sign : break_tie(mesh, vertex, site, orientation, is_box ? box.cofactor : NULL);
}

bool otr3_in_conflict(const otr3_tds *mesh, const int32_t vertex[4], int32_t other)
{
    if (other >= 0) {
        return power_test(mesh, vertex, other, 1) > 0;
    }
    /* A side has no view, so it changes places with a site, and that changes the sign. */
    int32_t site = otr3_last_vertex(vertex), four[4] = {vertex[0], vertex[1], vertex[2], vertex[3]};
    int place = otr3_place_of(vertex, site);
    four[place] = other;
    return power_test(mesh, four, site, otr3_orientation_with(mesh, vertex, place, other)) < 0;
}
