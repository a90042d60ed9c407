#include "solver/proximal/dual.h"

#include "linalg/dense.h"
#include "linalg/work_vectors.h"

otreg_status otr_dual_init(otr_dual *dual, const otr_site_space *space)
{
    *dual = (otr_dual){.space = space, .n = space->n, .side = OTR_ALLOCATE(signed char, space->n)};
    OTR_TRY(otr_space_agree(space, dual->side ? OTREG_OK : OTR_NO_MEMORY("the model problem")));
    return otr_allocate_vectors(space, "the model problem", 10,
                                (double **[]){&dual->s, &dual->linear_s, &dual->at.zc, &dual->at.nu,
                                              &dual->step.zc, &dual->step.nu, &dual->work[0],
                                              &dual->work[1], &dual->work[2], &dual->work[3]});
}

void otr_dual_release(otr_dual *dual)
{
    free(dual->s);
    free(dual->side);
    *dual = (otr_dual){0};
}

void otr_dual_rest(otr_dual *dual)
{
    otr_vector_zero(OTR_MAX_DIRECTIONS, dual->at.c);
    otr_vector_zero(dual->n, dual->at.zc);
    for (int32_t i = 0; otr_separable_is_present(&dual->separable) && i < dual->n; i++) {
        dual->at.nu[i] = otr_term_at(otr_separable_term(&dual->separable, i), 0);
    }
}

bool otr_dual_solve_for_c(otr_dual *dual, const double *packed, const double *s)
{
    otr_model *model = dual->model;
    int32_t k = model->basis.k;
    for (size_t entry = 0; entry < otr_packed_size(k); entry++) {
        model->matrix[entry] = dual->gain * packed[entry];
    }
    for (int32_t j = 0; j < k; j++) {
        model->matrix[otr_packed_index(j, j)] += 1;
    }
    otr_basis_project(&model->basis, s, dual->step.c);
    otr_vector_add(k, -1, dual->at.c, dual->step.c);
    return otr_dense_solve_definite(k, model->matrix, dual->step.c);
}

void otr_dual_respond(otr_dual *dual, const otr_laplacian *laplacian, const double *change)
{
    otr_laplacian_apply(laplacian, -dual->gain, change, dual->linear_s);
    otr_vector_add(dual->n, 1, dual->s, dual->linear_s);
}

bool otr_dual_predict(otr_dual *dual, const otr_laplacian *laplacian)
{
    if (!otr_dual_solve_for_c(dual, otr_model_gram(dual->model, laplacian), dual->s)) {
        return false;
    }
    otr_basis_combine(&dual->model->basis, &laplacian->coupled, dual->step.c, dual->step.zc);
    otr_dual_respond(dual, laplacian, dual->step.zc);
    return true;
}

double otr_dual_rise_in_c(const otr_dual *dual)
{
    return otr_space_dot(dual->space, dual->step.zc, dual->s) -
           otr_vector_dot(dual->model->basis.k, dual->step.c, dual->at.c);
}

otreg_status otr_dual_find_step(otr_dual *dual, const otr_laplacian *laplacian, bool *found)
{

    dual->is_exact = true;
    *found = otr_dual_solve_for_c(dual, otr_model_gram(dual->model, laplacian), dual->s);
    if (*found) {
        otr_basis_combine(&dual->model->basis, NULL, dual->step.c, dual->step.zc);
        dual->rise = otr_dual_rise_in_c(dual);
    }
    return OTREG_OK;
}
