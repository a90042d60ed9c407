#include "solver/model.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"
#include "linalg/dense.h"

#include <math.h>

static const double least_drift = 1e-10;
static const double most_drift = 0.2;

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

otreg_status otr_model_compress(otr_model *model, const otr_laplacian *laplacian, int32_t n_kept)
{
    int32_t k = model->basis.k;
    double *vectors = OTR_ALLOCATE(double, (k + 4) * k);
    if (!vectors) {
        return OTR_NO_MEMORY("the compression of the model");
    }
    otr_model_gram(model, laplacian);
    bool found = otr_dense_eigenvectors(k, model->gram, vectors, vectors + k * k);
    otr_basis_rotate(&model->basis, found ? n_kept : 0, vectors + (k - n_kept) * k);
    model->has_gram = false;
    model->compressed = true;
    free(vectors);
    return OTREG_OK;
}

static otreg_status make_room(otr_model *model, const otr_laplacian *laplacian)
{
    if (model->basis.k >= model->max_directions) {
        OTR_TRY(otr_model_compress(model, laplacian, model->max_directions * 2 / 3));
    }
    size_t size = otr_packed_size(model->basis.k + 1);
    if (!OTR_RESERVE(model->gram, model->gram_capacity, size) ||
        !OTR_RESERVE(model->matrix, model->matrix_capacity, size)) {
        return OTR_NO_MEMORY("the model of the Hessian");
    }
    return otr_basis_reserve(&model->basis);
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

/* With h = Z' s, the model's curvature along s is `known` = h.h, and the true one `seen` = s.y.
 * `scratch` holds Z h, and y the model's error y - Z h. */
static void revise(otr_model *model, const otr_laplacian *laplacian, otr_secant secant,
                   const double *h, double known, double seen)
{
    int32_t n = model->basis.n;
    double *image = secant.scratch;
    if (seen <= 1e-3 * known) {
        otr_vector_scale(n, (0.1 - 1) / known, image);
        add_outer(model, image, h);
        return;
    }
    /* The update of Broyden, Fletcher, Goldfarb and Shanno, which keeps the rank. */
    double root = sqrt(seen * known);
    for (int32_t i = 0; i < n; i++) {
        double error = secant.y[i];
        secant.y[i] = error / seen + image[i] * (1 / seen - 1 / known);
        image[i] = error / root + image[i] * (1 / root - 1 / known);
    }
    add_outer(model, image, h);
    double doubt = fmax(model->drift, least_drift) * seen;
    if (seen - known > -1 * doubt) {
        append(model, laplacian, root / sqrt(fmax(doubt, known - seen)), secant.y, secant.scratch);
    }
}

otreg_status otr_model_learn(otr_model *model, const otr_laplacian *laplacian, otr_secant secant)
{
    OTR_TRY(make_room(model, laplacian));
    otr_basis *basis = &model->basis;
    double h[OTR_MAX_DIRECTIONS];
    otr_basis_project(basis, secant.s, h);
    otr_basis_combine(basis, NULL, h, secant.scratch);
    otr_vector_add(basis->n, -1, secant.scratch, secant.y);
    double known = otr_vector_dot(basis->k, h, h);
    double excess = otr_vector_dot(basis->n, secant.s, secant.y);
    double seen = known + excess;
    if (!isfinite(seen) || otr_vector_max_norm(basis->n, secant.y) <= secant.negligible) {
        return OTREG_OK;
    }
    /* For a convex quadratic the model never exceeds H. */
    if (excess < 0) {
        otr_model_note_drift(model, -excess / known);
    }
    if (excess > fmax(model->drift, least_drift) * fabs(seen)) {
        append(model, laplacian, 1 / sqrt(excess), secant.y, secant.scratch);
    } else if (known > 0) {
        revise(model, laplacian, secant, h, known, seen);
    }
    return OTREG_OK;
}
