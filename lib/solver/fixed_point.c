/* The paper's fixed-point iteration: xi += tau r. */
#include "solver/search.h"

#include "linalg/vector.h"

#include <math.h>

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    double last = solver->course.length_along_r;
    bool is_asked_for = solver->options.method == OTREG_METHOD_FIXED_POINT;
    otr_vector_copy(solver->n, solver->current.r, solver->direction);
    otr_line_begin(solver, search, last > 0 ? fmin(2 * last, 1) : 1,
                   is_asked_for ? solver->options.step_size : 0);
    return OTREG_OK;
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    solver->course.length_along_r = search->length;
    return otr_line_review(solver, search);
}

otreg_status otr_fixed_point_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin, otr_line_propose, review};
    return otr_search_along(solver, &path, search);
}
