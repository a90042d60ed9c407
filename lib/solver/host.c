#include "solver/host.h"

#include "base/error.h"
#include "linalg/vector.h"

#include <math.h>
#include <string.h>
#include <time.h>

double otr_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static otreg_status come_back(otr_host *host, double left_at)
{
    host->tally.seconds += otr_seconds() - left_at;
    if (host->dismissed) {
        return OTR_FAIL(OTREG_CANCELLED, "a callback destroyed the solver");
    }
    return OTREG_OK;
}

static otreg_status judge(otr_host *host, const char *name, int code, size_t n_results,
                          const double *results, bool *done)
{
    if (code < 0) {
        host->code = code;
        return OTR_FAIL(OTREG_ERROR_CALLBACK, "the callback for %s gave up with the code %d", name,
                        code);
    }
    host->declined_with = code;
    *done = code == 0 && otr_vector_is_finite(n_results, results);
    return OTREG_OK;
}

otreg_status otr_host_objective(otr_host *host, const double *u, double *g, double *gradient,
                                bool *done)
{
    host->latest = NULL;
    host->tally.objective_calls++;
    *g = NAN;
    double left_at = otr_seconds();
    int code = host->objective(host->n, u, g, gradient, host->user);
    OTR_TRY(come_back(host, left_at));
    OTR_TRY(judge(host, "the objective", code, (size_t)host->n, gradient, done));
    *done = *done && isfinite(*g);
    host->latest = *done ? u : NULL;
    return OTREG_OK;
}

otreg_status otr_host_product(otr_host *host, const double *v, double *product, bool *done)
{
    host->tally.hessian_calls++;
    double left_at = otr_seconds();
    int code = host->product(host->n, host->latest, v, product, host->user);
    OTR_TRY(come_back(host, left_at));
    return judge(host, "Hessian products", code, (size_t)host->n, product, done);
}

otreg_status otr_host_matrix(otr_host *host, otreg_hessian_matrix_fn fill, size_t n_values,
                             double *values, bool *done)
{
    host->tally.hessian_calls++;
    memset(values, 0, n_values * sizeof *values);
    double left_at = otr_seconds();
    int code = fill(host->n, host->latest, values, host->user);
    OTR_TRY(come_back(host, left_at));
    return judge(host, "the Hessian", code, n_values, values, done);
}

otreg_status otr_host_newton_solve(otr_host *host, double alpha, otr_csr theta, const double *rhs,
                                   double *step, bool *done)
{
    host->tally.hessian_calls++;
    double left_at = otr_seconds();
    int code = host->newton_solve(host->n, host->latest, alpha, theta.row_start, theta.columns,
                                  theta.values, rhs, step, host->user);
    OTR_TRY(come_back(host, left_at));
    return judge(host, "Newton systems", code, (size_t)host->n, step, done);
}

otreg_status otr_host_monitor(otr_host *host, int32_t step, double objective, double residual_norm,
                              double step_length, int32_t n_cells)
{
    double left_at = otr_seconds();
    int code =
        host->monitor(step, objective, residual_norm, step_length, n_cells, host->monitor_user);
    OTR_TRY(come_back(host, left_at));
    if (code != 0) {
        host->code = code;
        return OTR_FAIL(OTREG_CANCELLED, "the monitor cancelled the solve after step %d", step);
    }
    return OTREG_OK;
}

otreg_status otr_host_no_shorter_step(otr_host *host, const char *where)
{
    host->code = host->declined_with;
    if (host->code == 0) {
        return OTR_FAIL(OTREG_ERROR_CALLBACK,
                        "the objective gave a NaN, an infinity or a gradient too large for alpha "
                        "%s, where no shorter step exists",
                        where);
    }
    return OTR_FAIL(OTREG_ERROR_CALLBACK,
                    "the objective asked for a shorter step (code %d) %s, where no shorter step "
                    "exists",
                    host->code, where);
}
