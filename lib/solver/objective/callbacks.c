#include "solver/objective/callbacks.h"

#include "base/error.h"
#include "base/fenv.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <time.h>

double otr_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Makes a call of the host under its own floating-point environment. */
#define CALL_HOST(callbacks, code, call)                                                           \
    do {                                                                                           \
        double left_at = otr_seconds();                                                            \
        {                                                                                          \
            OTR_HOST_FENV;                                                                         \
            (code) = (call);                                                                       \
        }                                                                                          \
        OTR_TRY(after_call(callbacks, left_at));                                                   \
    } while (0)

static otreg_status after_call(otr_callbacks *callbacks, double left_at)
{
    callbacks->tally.seconds += otr_seconds() - left_at;
    bool goes_on = !callbacks->destroyed;
    return otr_space_agree(callbacks->space,
                           goes_on ? OTREG_OK
                                   : OTR_FAIL(OTREG_CANCELLED, "a callback destroyed the solver"));
}

static otreg_status judge(otr_callbacks *callbacks, const char *name, int code, size_t n_results,
                          const double *results, bool *done)
{
    int least = (int)otr_space_min(callbacks->space, code);
    if (least < 0) {
        callbacks->code = least;
        return OTR_FAIL(OTREG_ERROR_CALLBACK, "the callback for %s gave up with the code %d", name,
                        least);
    }
    callbacks->declined_with = (int)otr_space_max(callbacks->space, code);
    *done = callbacks->declined_with == 0 &&
            !otr_space_any(callbacks->space, !otr_vector_is_finite(n_results, results));
    return OTREG_OK;
}

/* Ranks may round g differently, but must all go on with one value. */
static otreg_status share_value(const otr_site_space *space, double *g)
{
    const double same_value = 1e-8;
    double range[] = {*g, -*g};
    otr_space_reduce(space, OTR_MAX, 2, range);
    *g = range[0];
    if (range[0] + range[1] > same_value * fabs(*g)) {
        return OTR_FAIL(
            OTREG_ERROR_CALLBACK,
            "the objective must give each rank the global g, but gave values from %g to %g",
            -range[1], range[0]);
    }
    return OTREG_OK;
}

otreg_status otr_callbacks_objective(otr_callbacks *callbacks, const double *u, double *g,
                                     double *gradient, bool *done)
{
    callbacks->latest = NULL;
    callbacks->tally.objective_calls++;
    *g = NAN;
    int code = 0;
    CALL_HOST(callbacks, code,
              callbacks->objective(callbacks->space->n, u, g, gradient, callbacks->user));
    OTR_TRY(judge(callbacks, "the objective", code, (size_t)callbacks->space->n, gradient, done));
    *done = *done && !otr_space_any(callbacks->space, !isfinite(*g));
    OTR_TRY(*done ? share_value(callbacks->space, g) : OTREG_OK);
    callbacks->latest = *done ? u : NULL;
    return OTREG_OK;
}

otreg_status otr_callbacks_product(otr_callbacks *callbacks, bool is_approximate, const double *v,
                                   double *product, bool *done)
{
    otreg_hessian_product_fn multiply =
        is_approximate ? callbacks->approximation : callbacks->product;
    callbacks->tally.hessian_calls += !is_approximate;
    int code = 0;
    CALL_HOST(callbacks, code,
              multiply(callbacks->space->n, callbacks->latest, v, product, callbacks->user));
    return judge(callbacks, is_approximate ? "the approximate Hessian" : "Hessian products", code,
                 (size_t)callbacks->space->n, product, done);
}

otreg_status otr_callbacks_matrix(otr_callbacks *callbacks, otreg_hessian_matrix_fn fill,
                                  size_t n_values, double *values, bool *done)
{
    callbacks->tally.hessian_calls++;
    memset(values, 0, n_values * sizeof *values);
    int code = 0;
    CALL_HOST(callbacks, code,
              fill(callbacks->space->n, callbacks->latest, values, callbacks->user));
    return judge(callbacks, "the Hessian", code, n_values, values, done);
}

otreg_status otr_callbacks_newton_solve(otr_callbacks *callbacks, double alpha, otr_csr theta,
                                        const double *rhs, double *step, bool *done)
{
    callbacks->tally.hessian_calls++;
    int code = 0;
    CALL_HOST(callbacks, code,
              callbacks->newton_solve(callbacks->space->n, callbacks->latest, alpha,
                                      theta.row_start, theta.columns, theta.values, rhs, step,
                                      callbacks->user));
    return judge(callbacks, "Newton systems", code, (size_t)callbacks->space->n, step, done);
}

otreg_status otr_callbacks_monitor(otr_callbacks *callbacks, int32_t step, double objective,
                                   double residual_norm, double step_length, int32_t n_cells)
{
    int code = 0;
    CALL_HOST(callbacks, code,
              callbacks->monitor ? callbacks->monitor(step, objective, residual_norm, step_length,
                                                      n_cells, callbacks->monitor_user)
                                 : 0);
    if (otr_space_any(callbacks->space, code != 0)) {
        callbacks->code = (int)otr_space_max(callbacks->space, code != 0 ? code : INT_MIN);
        return OTR_FAIL(OTREG_CANCELLED, "the monitor cancelled the solve after step %d", step);
    }
    return OTREG_OK;
}

otreg_status otr_callbacks_no_shorter_step(otr_callbacks *callbacks, const char *where)
{
    callbacks->code = callbacks->declined_with;
    if (callbacks->code == 0) {
        return OTR_FAIL(OTREG_ERROR_CALLBACK,
                        "the objective gave a NaN, an infinity or a gradient too large for alpha "
                        "%s, where no shorter step exists",
                        where);
    }
    return OTR_FAIL(OTREG_ERROR_CALLBACK,
                    "the objective asked for a shorter step (code %d) %s, where no shorter step "
                    "exists",
                    callbacks->code, where);
}
