/* The paper's fixed-point iteration: xi += tau r. */
#include "solver/search.h"

#include "base/vector.h"

#include <math.h>

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    double last = solver->course.length;
    otr_vector_copy(solver->n, solver->current.r, solver->direction);
    otr_line_begin(solver, search, last > 0 ? fmin(2 * last, 1) : 1);
    return OTREG_OK;
}

const otr_method otr_fixed_point = {begin, otr_line_propose, otr_line_review, .patience = 200};
