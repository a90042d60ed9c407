#include "dim3/predicates/half_space.h"

#include "dim3/predicates/box_ties.h"
#include "dim3/predicates/exact_system.h"
#include "dim3/predicates/rounded_system.h"
#include "exact/multilimb.h"

/* The ratio of a value to its error bound that gives twelve digits. */
#define ACCURATE 0x1p40

static int sign_of(double value)
{
    return (value > 0) - (value < 0);
}

/* On a lattice of binary coordinates, a determinant of bisectors is a whole multiple of this. */
static double quantum(const otr3_system *system, int n_rows)
{
    const otr_sites *sites = system->sites;
    if (!sites || sites->spacing == 0) {
        return 0;
    }
    double own = sites->site3[system->site].weight, height = sites->spacing * sites->spacing;
    for (int k = 0; k < n_rows; k++) {
        if (system->row[k]->kind != OTR3_BISECTOR) {
            return 0;
        }
        double weight = sites->site3[system->row[k]->neighbour].weight;
        if (n_rows == 4 && weight != own) {
            height = fmin(height, fmin(otr_lowest_bit(own), otr_lowest_bit(weight)));
        }
    }
    return sites->spacing * sites->spacing * sites->spacing * (n_rows == 4 ? height : 1);
}

/* By the cheapest arithmetic in which it exceeds `margin` times its error bound, or is surely 0. */
static otr3_number find_determinant(const otr3_system *system, int n_rows, double margin)
{
    if (n_rows == 4 && system->sites && otr3_has_rectangle(system)) {
        return (otr3_number){0, 0};
    }
    otr_estimate estimate = otr3_estimate_determinant(system, n_rows);
    if (fabs(estimate.value) > margin * estimate.error || estimate.error == 0) {
        return (otr3_number){estimate.value, 0};
    }
    double least = quantum(system, n_rows);
    if (fabs(estimate.value) + estimate.error < least) {
        return (otr3_number){0, 0};
    }
    estimate = otr3_refine_determinant(system, n_rows, estimate);
    if (fabs(estimate.value) > margin * estimate.error) {
        return (otr3_number){estimate.value, 0};
    }
    return 2 * (fabs(estimate.value) + estimate.error) < least
               ? (otr3_number){0, 0}
               : otr3_exact_determinant(system, n_rows);
}

otr3_number otr3_determinant(const otr3_system *system, int n_rows)
{
    otr3_box_system box;
    if (n_rows == 4 && otr3_box_determinant(system, &box)) {
        double value = box.sum == 0 ? 0 : -box.sum * box.volume;
        if (box.sum == 0 || (isnormal(value) && box.volume > OTR_TINY)) {
            return (otr3_number){value, 0};
        }
    }
    return find_determinant(system, n_rows, ACCURATE);
}

int otr3_determinant_sign(const otr3_system *system, int n_rows)
{
    return sign_of(find_determinant(system, n_rows, 1).fraction);
}

int otr3_half_space_turn(const otr_sites *sites, int32_t site, const otr3_half_space *a,
                         const otr3_half_space *b, const otr3_half_space *c)
{
    const otr3_system system = {sites, site, {a, b, c}};
    otr3_point normal[3];
    if (sites && otr3_box_normals(&system, 3, normal, &(double){0})) {
        return sign_of(otr3_triple(normal[0], normal[1], normal[2]));
    }
    return otr3_determinant_sign(&system, 3);
}

int otr3_vertex_side(const otr_sites *sites, int32_t site, const otr3_half_space *a,
                     const otr3_half_space *b, const otr3_half_space *c, const otr3_half_space *d)
{
    const otr3_system system = {sites, site, {a, b, c, d}};
    otr3_box_system box;
    if (otr3_box_determinant(&system, &box)) {
        return sign_of(box.sum);
    }
    return -otr3_determinant_sign(&system, 4);
}

otr3_point otr3_vertex(const otr_sites *sites, const otr3_frame *frame, int32_t site,
                       const otr3_half_space *a, const otr3_half_space *b, const otr3_half_space *c)
{
    const otr3_system system = {sites, site, {a, b, c}};
    otr3_point vertex;
    return otr3_rounded_vertex(&system, frame, &vertex) ? vertex
                                                        : otr3_exact_vertex(&system, frame);
}
