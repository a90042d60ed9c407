#include "solver/model/model.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/dense.h"

#include <math.h>

/* The relative error of a secant: at least rounding's, and never so much that nothing is learnt. */
static const double least_drift = 1e-10, most_drift = 0.2;
/* Up to this drift H counts as constant. */
static const double constant_hessian = 1e-3;
/* Damping copes with eigenvalues of H L / alpha up to this. */
static const double stiffest_remainder = 30;
/* From the drift 1 / this on, the bound on a new direction applies in full. */
static const double drift_weight = 25;
/* Below this part of the model's curvature, g counts as flat along a step. */
static const double flat_curvature = 1e-3;
/* Z h is then scaled by this. */
static const double flattening = 0.1;

/* Every diagram costs a Z' L Z, which must not grow to outweigh all else. */
static const double greatest_gram_work = 5e8;
/* So many directions are kept whatever they cost. */
enum { ALWAYS_AFFORDABLE = 128 };
/* The rank is at most n. Half as many again, and this many, leave room to update. */
enum { SPARE_DIRECTIONS = 12 };
/* The median eigenvalue, relative to that at seven eighths: below 0.2 for a PDE's smoothing, and
 * about 0.5 where the directions only sample a wide spectrum. */
static const double slow_decay = 0.33;
enum { FIRST_TEST_OF_DECAY = 64 };

void otr_model_forget(otr_model *model)
{
    otr_basis_release(&model->basis);
    free(model->gram);
    free(model->matrix);
    *model = (otr_model){.basis = model->basis, .max_directions = model->max_directions};
}

static bool has_gram_of(const otr_model *model, const otr_laplacian *laplacian)
{
    return model->has_gram && model->gram_revision == laplacian->revision;
}

const double *otr_model_gram(otr_model *model, const otr_laplacian *laplacian)
{
    if (!has_gram_of(model, laplacian)) {
        otr_basis_gram(&model->basis, laplacian, model->gram);
        model->has_gram = true;
        model->gram_revision = laplacian->revision;
    }
    return model->gram;
}

void otr_model_note_drift(otr_model *model, double drift)
{
    model->drift = fmax(model->drift, fmin(drift, most_drift));
}

bool otr_model_is_constant(const otr_model *model)
{
    return model->drift <= constant_hessian;
}

bool otr_model_is_outgrown(const otr_model *model, double alpha)
{
    return model->dropped > stiffest_remainder * alpha;
}

otreg_status otr_model_compress(otr_model *model, const otr_laplacian *laplacian, int32_t n_kept)
{
    int32_t k = model->basis.k;
    double *spectrum = NULL;
    OTR_TRY(otr_basis_spectrum(&model->basis, laplacian, &spectrum));
    otr_basis_rotate(&model->basis, n_kept, spectrum + k + (k - n_kept) * k);
    model->has_gram = false;
    model->dropped = spectrum[k - n_kept - 1];
    free(spectrum);
    return OTREG_OK;
}

otreg_status otr_model_test_decay(otr_model *model, const otr_laplacian *laplacian)
{
    int32_t k = model->basis.k;
    if (k < FIRST_TEST_OF_DECAY || k < 2 * model->tested_at) {
        return OTREG_OK;
    }
    double *spectrum = NULL;
    OTR_TRY(otr_basis_spectrum(&model->basis, laplacian, &spectrum));
    model->tested_at = k;
    if (spectrum[k / 2] > slow_decay * spectrum[k - k / 8]) {
        model->dropped = spectrum[k / 2];
    }
    free(spectrum);
    return OTREG_OK;
}

static otreg_status make_room(otr_model *model, const otr_laplacian *laplacian)
{
    int32_t k = model->basis.k;
    bool too_slow =
        k >= ALWAYS_AFFORDABLE &&
        (double)k * k * otr_space_sum(laplacian->space, laplacian->coupled.n) > greatest_gram_work;
    bool redundant = k > model->basis.space->n_global * 3 / 2 + SPARE_DIRECTIONS;
    if (k >= model->max_directions || too_slow || redundant) {
        /* Freeing a third keeps compressions rare. */
        OTR_TRY(otr_model_compress(model, laplacian, k * 2 / 3));
    }
    size_t size = otr_packed_size(model->basis.k + 1);
    bool reserved = OTR_RESERVE(model->gram, model->gram_capacity, size) &&
                    OTR_RESERVE(model->matrix, model->matrix_capacity, 4 * size);
    return otr_space_agree(laplacian->space, reserved ? otr_basis_reserve(&model->basis)
                                                      : OTR_NO_MEMORY("the model of the Hessian"));
}

static void append(otr_model *model, const otr_laplacian *laplacian, double factor,
                   const double *column, double *scratch)
{
    otr_basis_append(&model->basis, factor, column);
    model->has_gram = has_gram_of(model, laplacian);
    if (model->has_gram) {
        otr_laplacian_apply(laplacian, factor, column, scratch);
        otr_basis_project(&model->basis, scratch,
                          model->gram + otr_packed_size(model->basis.k - 1));
    }
}

/* Z += x h' */
static void add_outer(otr_model *model, const double *x, const double *h)
{
    otr_basis_add_outer(&model->basis, x, h);
    model->has_gram = false;
}

otreg_status otr_model_bfgs_update(otr_model *model, const otr_laplacian *laplacian,
                                   const double *v, const double *z)
{
    OTR_TRY(make_room(model, laplacian));
    double h[OTR_MAX_DIRECTIONS];
    otr_basis_project(&model->basis, v, h);
    otr_vector_scale(model->basis.k, -1, h);
    add_outer(model, z, h);
    otr_basis_append(&model->basis, 1, z);
    return OTREG_OK;
}

/* Curvatures along s, and squared sizes, with h = Z' s. */
typedef struct comparison {
    double known;  /* h.h */
    double seen;   /* s.y */
    double excess; /* seen - known */
    double y_square, error_square;
} comparison;

/* A new direction is an error over the root of a curvature. Once H changes, it must not outgrow
 * y / sqrt(s.y): no step ever tests the rows of empty cells, where errors would pile up. */
static double least_excess(const otr_model *model, comparison c, double error_square)
{
    double error = fmax(model->drift, least_drift);
    return c.seen * fmax(error, fmin(drift_weight * error, 1) * error_square / c.y_square);
}

/* `scratch` holds Z h, and y the model's error y - Z h. */
static void product_form_update(otr_model *model, const otr_laplacian *laplacian, otr_secant secant,
                                const double *h, comparison c)
{
    int32_t n = model->basis.space->n;
    double *image = secant.scratch;
    if (c.seen <= flat_curvature * c.known) {
        otr_vector_scale(n, (flattening - 1) / c.known, image);
        add_outer(model, image, h);
        return;
    }
    /* BFGS in product form (Brodlie, Gourlay and Greenstadt, 1973) keeps the rank. If there is
     * an excess, it is followed by a direction that leaves Z Z' s alone. */
    double root = sqrt(c.seen * c.known);
    for (int32_t i = 0; i < n; i++) {
        double error = secant.y[i];
        secant.y[i] = (error * c.known - image[i] * c.excess) / root;
        image[i] = error / root + image[i] * (1 / root - 1 / c.known);
    }
    add_outer(model, image, h);
    if (c.excess > 0) {
        double least =
            least_excess(model, c, otr_space_dot(model->basis.space, secant.y, secant.y));
        append(model, laplacian, 1 / sqrt(fmax(least, c.excess)), secant.y, secant.scratch);
    }
}

otreg_status otr_model_learn(otr_model *model, const otr_laplacian *laplacian, otr_secant secant)
{
    OTR_TRY(make_room(model, laplacian));
    otr_basis *basis = &model->basis;
    int32_t n = basis->space->n;
    double h[OTR_MAX_DIRECTIONS];
    otr_basis_project(basis, secant.s, h);
    otr_basis_combine(basis, NULL, h, secant.scratch);
    comparison c = {.known = otr_vector_dot(basis->k, h, h),
                    .y_square = otr_space_dot(model->basis.space, secant.y, secant.y)};
    otr_vector_add(n, -1, secant.scratch, secant.y);
    c.excess = otr_space_dot(model->basis.space, secant.s, secant.y);
    c.seen = c.known + c.excess;
    if (!isfinite(c.seen) ||
        otr_space_max_norm(model->basis.space, secant.y) <= secant.negligible) {
        return OTREG_OK;
    }
    /* For a convex quadratic the model never exceeds H. */
    if (c.excess < 0) {
        otr_model_note_drift(model, -c.excess / c.known);
    }
    if (c.excess > 0 &&
        c.excess >=
            fmin(c.seen,
                 least_excess(model, c, otr_space_dot(model->basis.space, secant.y, secant.y)))) {
        /* The symmetric rank-one update (SR1). */
        append(model, laplacian, 1 / sqrt(c.excess), secant.y, secant.scratch);
    } else if (c.known > 0) {
        product_form_update(model, laplacian, secant, h, c);
    }
    return OTREG_OK;
}
