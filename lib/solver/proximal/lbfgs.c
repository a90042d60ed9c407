#include "solver/proximal/lbfgs.h"

#include "linalg/work_vectors.h"

#include <math.h>

/* The deflation is restarted when this part of its room has filled anew. */
enum { RESTARTS_PER_FILL = 3 };

otreg_status otr_lbfgs_init(otr_lbfgs *lbfgs, const otr_site_space *space)
{
    lbfgs->space = lbfgs->deflation.v.space = lbfgs->deflation.z.space = space;
    size_t n = (size_t)space->n;
    OTR_TRY(otr_allocate_block(space, "L-BFGS", 3 + 4 * OTR_LBFGS_PAIRS, &lbfgs->scratch));
    lbfgs->work = lbfgs->scratch + n;
    for (size_t j = 0; j < OTR_LBFGS_PAIRS; j++) {
        lbfgs->s[j] = lbfgs->work + (2 + 4 * j) * n;
        lbfgs->y[j] = lbfgs->s[j] + 2 * n;
    }
    return OTREG_OK;
}

void otr_lbfgs_release(otr_lbfgs *lbfgs)
{
    otr_secants_release(&lbfgs->deflation);
    free(lbfgs->scratch);
}

double otr_lbfgs_dot(const otr_lbfgs *lbfgs, const double *x, const double *y)
{
    return otr_space_dot(lbfgs->space, x, y + lbfgs->space->n);
}

void otr_lbfgs_update(otr_lbfgs *lbfgs, const double *s, const double *y)
{
    if (!(otr_lbfgs_dot(lbfgs, s, y) > 0)) {
        return;
    }
    double *oldest[] = {lbfgs->s[OTR_LBFGS_PAIRS - 1], lbfgs->y[OTR_LBFGS_PAIRS - 1]};
    for (int j = OTR_LBFGS_PAIRS - 1; j > 0; j--) {
        lbfgs->s[j] = lbfgs->s[j - 1];
        lbfgs->y[j] = lbfgs->y[j - 1];
    }
    otr_vector_copy(2 * lbfgs->space->n, s, lbfgs->s[0] = oldest[0]);
    otr_vector_copy(2 * lbfgs->space->n, y, lbfgs->y[0] = oldest[1]);
    lbfgs->n_pairs += lbfgs->n_pairs < OTR_LBFGS_PAIRS;
}

void otr_lbfgs_scale_gain(otr_lbfgs *lbfgs, double factor)
{
    for (int32_t j = 0; j < lbfgs->n_pairs; j++) {
        otr_vector_scale(2 * lbfgs->space->n, factor, lbfgs->y[j]);
        otr_vector_add(2 * lbfgs->space->n, 1 - factor, lbfgs->s[j], lbfgs->y[j]);
    }
}

/* The leading two thirds of the eigenvalues are shrunk to the next, which stands for all that is
 * not deflated. */
static otreg_status thick_restart(otr_lbfgs *lbfgs, const otr_laplacian *laplacian, double gain,
                                  int32_t room)
{
    otr_secants *deflation = &lbfgs->deflation;
    int32_t k = deflation->z.k;
    int32_t n_kept = k < room ? k : room;
    double *spectrum = NULL;
    OTR_TRY(otr_basis_spectrum(&deflation->z, laplacian, &spectrum));
    otr_basis_rotate(&deflation->v, n_kept, spectrum + k + (k - n_kept) * k);
    otr_basis_rotate(&deflation->z, n_kept, spectrum + k + (k - n_kept) * k);
    double rest = 1 + gain * fmax(spectrum[k / 3], 0);
    for (int32_t j = 0; j < n_kept; j++) {
        lbfgs->shrinkage[j] = rest / fmax(1 + gain * spectrum[k - n_kept + j], rest) - 1;
    }
    free(spectrum);
    lbfgs->n_since_restart = 0;
    return OTREG_OK;
}

/* A thick restart, as in the Lanczos method. */
otreg_status otr_lbfgs_deflate(otr_lbfgs *lbfgs, const double *x, const otr_laplacian *laplacian,
                               double gain)
{
    int32_t n = lbfgs->space->n;
    int32_t batch = lbfgs->max_deflated / RESTARTS_PER_FILL;
    if (batch == 0) {
        return OTREG_OK;
    }
    if (lbfgs->n_since_restart >= batch) {
        OTR_TRY(thick_restart(lbfgs, laplacian, gain, lbfgs->max_deflated - batch));
    }
    bool appended = false;
    lbfgs->shrinkage[lbfgs->deflation.z.k] = 0;
    otr_vector_copy(2 * n, x, lbfgs->work);
    OTR_TRY(otr_secants_append(&lbfgs->deflation, lbfgs->work, lbfgs->work + n, lbfgs->scratch,
                               &appended));
    lbfgs->n_since_restart++;
    return OTREG_OK;
}

/* Scaled to the curvature of the newest pair. */
static void apply_first_inverse(otr_lbfgs *lbfgs, double *x)
{
    int32_t n = lbfgs->space->n;
    otr_secants *deflation = &lbfgs->deflation;
    double c[OTR_MAX_DIRECTIONS];
    otr_basis_project(&deflation->z, x, c);
    for (int32_t j = 0; j < deflation->z.k; j++) {
        c[j] *= lbfgs->shrinkage[j];
    }
    otr_secants_add_to(deflation, c, x, x + n, lbfgs->scratch);
    if (lbfgs->n_pairs > 0) {
        double square = otr_lbfgs_dot(lbfgs, lbfgs->y[0], lbfgs->y[0]);
        otr_basis_project(&deflation->z, lbfgs->y[0], c);
        for (int32_t j = 0; j < deflation->z.k; j++) {
            square += lbfgs->shrinkage[j] * c[j] * c[j];
        }
        otr_vector_scale(2 * n, otr_lbfgs_dot(lbfgs, lbfgs->s[0], lbfgs->y[0]) / square, x);
    }
}

/* The two-loop recursion. */
void otr_lbfgs_apply(otr_lbfgs *lbfgs, double *x)
{
    double curvature[OTR_LBFGS_PAIRS], coefficient[OTR_LBFGS_PAIRS];
    int32_t n_pairs = lbfgs->n_pairs;
    for (int32_t j = 0; j < n_pairs; j++) {
        curvature[j] = otr_lbfgs_dot(lbfgs, lbfgs->s[j], lbfgs->y[j]);
        coefficient[j] = otr_lbfgs_dot(lbfgs, lbfgs->s[j], x) / curvature[j];
        otr_vector_add(2 * lbfgs->space->n, -coefficient[j], lbfgs->y[j], x);
    }
    apply_first_inverse(lbfgs, x);
    for (int32_t j = n_pairs; j-- > 0;) {
        double back = otr_lbfgs_dot(lbfgs, lbfgs->y[j], x) / curvature[j];
        otr_vector_add(2 * lbfgs->space->n, coefficient[j] - back, lbfgs->s[j], x);
    }
}
