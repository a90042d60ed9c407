#include "common/report.h"

#include "common/files.h"
#include "fem/memory.h"

#include <inttypes.h>
#include <math.h>

typedef struct observer {
    output_file history; /* its stream is NULL if none is asked for */
    double largest_heap;
} observer;

/* 0 to 20, then 50, 100, 200, 300, ..., 1000, 2000, ... */
static bool worth_a_line(int32_t step)
{
    return step <= 20 || step == 50 || step % (step < 1000 ? 100 : 1000) == 0;
}

static int log_step(int32_t step, double objective, double residual_norm, double step_length,
                    int32_t n_cells, void *user)
{
    observer *seen = user;
    seen->largest_heap = fmax(seen->largest_heap, heap_in_use());
    if (worth_a_line(step)) {
        printf("%5d  %.12e  %9.3e  %9.3g  %8d\n", step, objective, residual_norm, step_length,
               n_cells);
        fflush(stdout);
    }
    if (seen->history.stream) {
        fprintf(seen->history.stream, "%d,%.17g,%.17g,%.17g,%d\n", step, objective, residual_norm,
                step_length, n_cells);
    }
    return 0;
}

static void print_solution(const experiment *run)
{
    double objective = 0, residual_norm = 0, cost = 0;
    require(otreg_solver_get_objective(run->solver, &objective));
    require(otreg_solver_get_residual_norm(run->solver, &residual_norm));
    require(otreg_transport_get_cost(run->transport, &cost));
    printf("J            %.12e\nW            %.9e\nmax u        %.7e\nmax |r|      %.3e\n",
           objective, cost, experiment_largest_mass(run), residual_norm);
}

static void print_effort(const experiment *run, const observer *seen)
{
    int32_t steps = 0;
    double in_library = 0, in_callbacks = 0;
    require(otreg_solver_get_iterations(run->solver, &steps));
    require(otreg_solver_get_times(run->solver, &in_library, &in_callbacks));
    printf("steps        %d\n", steps);
    printf("callbacks    %" PRId64 " (%" PRId64 " of the objective, %" PRId64 " of the Hessian)\n",
           experiment_callbacks(run), experiment_count(run, OTREG_COUNT_OBJECTIVE),
           experiment_count(run, OTREG_COUNT_HESSIAN));
    printf("diagrams     %" PRId64 "\n", experiment_count(run, OTREG_COUNT_DIAGRAMS));
    printf("time         %.3f s in the library, %.3f s in the callbacks\n", in_library,
           in_callbacks);
    printf("peak memory  %.0f MB resident", peak_memory() / 1e6);
    if (seen->largest_heap > run->heap_before) {
        printf("; allocated: %.0f MB by the library, %.0f MB for the PDE",
               (seen->largest_heap - run->heap_before) / 1e6, run->heap_before / 1e6);
    }
    putchar('\n');
}

void solve_and_report(const experiment *run, const char *suffix)
{
    observer seen = {0};
    if (run->chosen.write & WRITE_HISTORY) {
        seen.history = open_output(run, suffix, "-history.csv");
        fputs("step,objective,residual,step_length,cells\n", seen.history.stream);
    }
    printf("level %d, %d sites, alpha %g\n\n%5s  %-18s  %-9s  %9s  %8s\n", run->chosen.level,
           run->pde->n_sites, run->chosen.alpha, "step", "J", "max |r|", "length", "cells");
    require(otreg_solver_set_monitor(run->solver, log_step, &seen));
    const otreg_status status = otreg_solver_solve(run->solver);
    if (status != OTREG_MAX_ITERATIONS && status != OTREG_STALLED) {
        require(status); /* only those two leave an iterate that is worth a look */
    }
    char reason[512];
    snprintf(reason, sizeof reason, "%s", otreg_last_error());
    require(otreg_solver_set_monitor(run->solver, NULL, NULL));

    printf("\nstatus       %s\n", status == OTREG_OK ? "converged" : "not converged");
    print_solution(run);
    print_effort(run, &seen);
    if (seen.history.stream) {
        close_output(&seen.history);
    }
    write_results(run, suffix);
    if (status != OTREG_OK) {
        die("%s: %s", otreg_status_name(status), reason);
    }
}

void print_comparison_head(const char *varied)
{
    printf("%28s  %19s  %19s\n", "", "from Voronoi cells", "warm start");
    printf("%8s  %-18s  callbacks  diagrams  callbacks  diagrams\n", varied, "J");
}

void print_comparison(double value, const experiment *cold, const experiment *warm)
{
    double objective = 0;
    require(otreg_solver_get_objective(warm->solver, &objective));
    printf("%8.3g  %.12e  %9" PRId64 "  %8" PRId64 "  %9" PRId64 "  %8" PRId64 "\n", value,
           objective, experiment_callbacks(cold), experiment_count(cold, OTREG_COUNT_DIAGRAMS),
           experiment_callbacks(warm), experiment_count(warm, OTREG_COUNT_DIAGRAMS));
    fflush(stdout);
}
