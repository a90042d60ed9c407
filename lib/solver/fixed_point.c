/* The paper's fixed-point iteration: xi += tau r. */
#include "solver/search.h"

#include "base/error.h"
#include "base/vector.h"

#include <math.h>

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    double last = solver->course.tau;
    otr_vector_copy(solver->n, solver->current.r, solver->direction);
    otr_line_begin(solver, search, last > 0 ? fmin(2 * last, 1) : 1, solver->options.step_size);
    return OTREG_OK;
}

otreg_status otr_fixed_point_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin, otr_line_propose, otr_line_review};
    OTR_TRY(otr_search_along(solver, &path, search));
    solver->course.tau = search->length;
    return OTREG_OK;
}
