#include "solver/model/secants.h"

#include "base/error.h"

#include <math.h>

/* Less of a secant's curvature than this is rounding. */
static const double least_remainder = 1e-10;

void otr_secants_release(otr_secants *secants)
{
    otr_basis_release(&secants->v);
    otr_basis_release(&secants->z);
}

static void add_combination(otr_basis *basis, const double *c, double *x, double *scratch)
{
    if (x && basis->k > 0) {
        otr_basis_combine(basis, NULL, c, scratch);
        otr_vector_add(basis->space->n, 1, scratch, x);
    }
}

void otr_secants_add_to(otr_secants *secants, const double *c, double *x, double *y,
                        double *scratch)
{
    add_combination(&secants->v, c, x, scratch);
    add_combination(&secants->z, c, y, scratch);
}

/* Gram-Schmidt in the product x' H y, a second time if the first has cancelled much. */
otreg_status otr_secants_append(otr_secants *secants, double *s, double *y, double *scratch,
                                bool *appended)
{
    const otr_site_space *space = secants->v.space;
    OTR_TRY(otr_space_agree(space, otr_basis_reserve(&secants->v)));
    OTR_TRY(otr_space_agree(space, otr_basis_reserve(&secants->z)));
    double whole = otr_space_dot(space, s, y);
    double left = 0;
    for (int pass = 0; pass < 2 && left < whole / 4; pass++) {
        double h[OTR_MAX_DIRECTIONS];
        otr_basis_project(&secants->z, s, h);
        otr_vector_scale(secants->z.k, -1, h);
        otr_secants_add_to(secants, h, s, y, scratch);
        left = otr_space_dot(space, s, y);
    }
    *appended = whole > 0 && left > least_remainder * whole;
    if (*appended) {
        otr_vector_scale(space->n, 1 / sqrt(left), s);
        otr_vector_scale(space->n, 1 / sqrt(left), y);
        otr_basis_append(&secants->v, 1, s);
        otr_basis_append(&secants->z, 1, y);
    }
    return OTREG_OK;
}
