#include "solver/interior/system.h"

#include "linalg/cg.h"
#include "linalg/work_vectors.h"

#include <math.h>

/* The tolerance of the sparse solves with the slope: tiny cells lie beside large steps. */
static const double tight = 1e-7;
/* That of the solves with the model's directions, which only shape the step. */
static const double loose = 1e-5;
/* The relative error of the model's coefficients: less saves no steps. */
static const double model_tolerance = 1e-2;
/* CG with the caller's Hessian measures against the undamped response, which is far too large. */
static const double hessian_tolerance = 1e-6;
enum { MAX_CG_STEPS = 1000 };

typedef struct factored {
    otr_interior_system *system;
    otr_sparse *factor; /* of L + alpha / D */
    double tolerance;
    otreg_status status;
    bool solved; /* so far */
} factored;

/* A row in which D is weak is nearly alpha step = slope. That part is taken out beforehand, and
 * only there: elsewhere the slope may be huge, and would cancel. */
static bool is_weak(const otr_interior_system *system, int32_t i)
{
    return system->diagonal[i] * system->degree[i] < system->alpha;
}

/* Solves (alpha I + D L) step = slope, and sets y = L step. That map S from the slope to y is
 * symmetric. */
static void apply_s(void *context, const double *slope, double *y)
{
    factored *f = context;
    otr_interior_system *system = f->system;
    int32_t n = system->laplacian->space->n;
    for (int32_t i = 0; i < n; i++) {
        system->step[i] = is_weak(system, i) ? slope[i] / system->alpha : 0;
    }
    otr_laplacian_apply(system->laplacian, -1, system->step, y);
    for (int32_t i = 0; i < n; i++) {
        y[i] += is_weak(system, i) ? 0 : slope[i] / system->diagonal[i];
    }
    if (f->status == OTREG_OK && f->solved) {
        f->status = otr_sparse_solve(f->factor, y, f->tolerance, y, &f->solved);
    }
    otr_vector_add(n, 1, y, system->step);
    otr_laplacian_apply(system->laplacian, 1, system->step, y);
    /* The multipliers follow D y. So in the other rows y comes from the equation, where D cannot
     * magnify the error of the solve. */
    for (int32_t i = 0; i < n; i++) {
        y[i] = is_weak(system, i)
                   ? y[i]
                   : (slope[i] - system->alpha * system->step[i]) / system->diagonal[i];
    }
}

/* Solves (I + Z' S Z) c = Z' S slope, and gives the gradient's change -Z c. Each direction is made
 * conjugate to all before it, so k sparse solves suffice, however ill-conditioned it is. */
static void respond_by_model(factored *f, double *response)
{
    otr_interior_system *system = f->system;
    otr_model *model = system->model;
    int32_t k = model->basis.k;
    double c[OTR_MAX_DIRECTIONS] = {0}, residual[OTR_MAX_DIRECTIONS], image[OTR_MAX_DIRECTIONS];
    apply_s(f, system->slope, system->change);
    otr_basis_project(&model->basis, system->change, residual);
    f->tolerance = loose;
    for (int32_t j = 0; j < k && otr_vector_dot(k, residual, residual) >
                                     model_tolerance * model_tolerance * otr_vector_dot(k, c, c);
         j++) {
        double *p = model->matrix + 2 * j * k;
        otr_vector_copy(k, residual, p);
        for (const double *earlier = model->matrix; earlier < p; earlier += 2 * k) {
            otr_vector_add(k, -otr_vector_dot(k, earlier + k, p), earlier, p);
        }
        otr_basis_combine(&model->basis, NULL, p, response);
        apply_s(f, response, system->change);
        otr_basis_project(&model->basis, system->change, image);
        otr_vector_sum(k, p, 1, image, p + k);
        double curvature = otr_vector_dot(k, p, p + k);
        if (!(curvature > 0)) {
            break;
        }
        otr_vector_scale(2 * k, 1 / sqrt(curvature), p);
        double length = otr_vector_dot(k, p, residual);
        otr_vector_add(k, length, p, c);
        otr_vector_add(k, -length, p + k, residual);
    }
    f->tolerance = tight;
    otr_vector_scale(k, -1, c);
    otr_basis_combine(&model->basis, NULL, c, response);
}

static otreg_status apply_r(void *context, const double *x, double *y, bool *done)
{
    const otr_interior_system *system = ((factored *)context)->system;
    OTR_TRY(otr_hessian_apply(system->hessian, x, system->step, y, done));
    for (int32_t i = 0; *done && i < system->laplacian->space->n; i++) {
        y[i] -= system->of_hessian[i] * x[i];
    }
    return OTREG_OK;
}

/* Solves (I + R S) response = -R S slope. S does not see the empty cells, which take their
 * residual. */
static otreg_status respond_by_hessian(factored *f, double *response)
{
    otr_interior_system *system = f->system;
    const otr_site_space *space = system->laplacian->space;
    double *rhs = system->work[1];
    double *residual = system->work[2];
    bool done = false;
    apply_s(f, system->slope, system->change);
    otr_vector_scale(space->n, -1, system->change);
    OTR_TRY(apply_r(f, system->change, rhs, &done));
    if (done) {
        otr_cg_system cg = {space, apply_s, apply_r, f, hessian_tolerance, MAX_CG_STEPS};
        OTR_TRY(otr_cg_solve(&cg, rhs, response, residual));
        for (int32_t i = 0; i < space->n; i++) {
            response[i] += system->degree[i] == 0 ? residual[i] : 0;
        }
    }
    return OTREG_OK;
}

static otreg_status solve(factored *f)
{
    otr_interior_system *system = f->system;
    const otr_site_space *space = system->laplacian->space;
    double *response = system->work[0];
    otr_vector_zero(space->n, response);
    if (system->hessian) {
        OTR_TRY(respond_by_hessian(f, response));
    } else if (system->model && system->model->basis.k > 0) {
        respond_by_model(f, response);
    }
    otr_vector_add(space->n, 1, system->slope, response);
    apply_s(f, response, system->change);
    otr_vector_scale(space->n, -1, system->change);
    return f->status;
}

/* The mean weighs each row by its mobility, as stiff rows have large slopes that move nothing. */
double otr_interior_system_remove_constant(otr_interior_system *system)
{
    const otr_site_space *space = system->laplacian->space;
    double sums[2] = {0};
    for (int32_t i = 0; i < space->n; i++) {
        double mobility = otr_interior_system_mobility(system, i);
        sums[0] += mobility * system->slope[i];
        sums[1] += mobility;
    }
    otr_space_reduce(space, OTR_SUM, 2, sums);
    double mean = sums[1] > 0 ? sums[0] / sums[1] : 0;
    for (int32_t i = 0; i < space->n; i++) {
        system->slope[i] -= mean;
    }
    return mean / system->alpha;
}

otreg_status otr_interior_system_solve(otr_interior_system *system, bool *solved)
{
    double *shift = system->work[0];
    for (int32_t i = 0; i < system->laplacian->space->n; i++) {
        shift[i] = system->alpha / system->diagonal[i];
    }
    factored f = {.system = system, .tolerance = tight};
    OTR_TRY(otr_laplacian_prepare(system->laplacian, 1, shift, &f.factor));
    f.solved = f.factor != NULL;
    otreg_status status = f.solved ? solve(&f) : OTREG_OK;
    otr_sparse_destroy(f.factor);
    *solved = f.solved;
    return status;
}
