#include "solver/newton/fixed_point.h"

#include "solver/newton/line_search.h"

#include <math.h>

static otreg_status begin_along_r(otreg_solver *solver, otr_search *search)
{
    double last = solver->state.length_along_r;
    bool is_asked_for = solver->options.method == OTREG_METHOD_FIXED_POINT;
    otr_vector_copy(solver->n, solver->current.r, solver->direction);
    otr_line_begin(solver, search, last > 0 ? fmin(2 * last, 1) : 1,
                   is_asked_for ? solver->options.step_size : 0);
    return OTREG_OK;
}

static otreg_status review_along_r(otreg_solver *solver, otr_search *search)
{
    solver->state.length_along_r = search->length;
    return otr_line_review(solver, search);
}

otreg_status otr_fixed_point_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin_along_r, otr_line_propose, review_along_r};
    return otr_search_along(solver, &path, search);
}
