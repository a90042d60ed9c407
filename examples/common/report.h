/* What the examples print. */
#ifndef EXAMPLES_COMMON_REPORT_H
#define EXAMPLES_COMMON_REPORT_H

#include "common/experiment.h"

/* Solves with a short log, prints a summary, and writes the files that the options ask for, with
 * `suffix` after their prefix. If the solve did not converge, it then exits with the reason. */
void solve_and_report(const experiment *run, const char *suffix);

/* A table of what the same solves cost from the Voronoi cells and from a warm start. */
void print_comparison_head(const char *varied);
void print_comparison(double value, const experiment *cold, const experiment *warm);

#endif
