/* What the tests of the paper's problems share. */
#ifndef TESTS_PAPER_SUPPORT_H
#define TESTS_PAPER_SUPPORT_H

#include "common/experiment.h"
#include "support/test.h"

/* A known optimum. They come from a separate implementation in SciPy on CGAL's cells; most of the
 * objectives are also those of the program by the paper's authors. */
typedef struct optimum {
    problem_kind kind;
    int level;
    double alpha;
    int32_t n_sites;
    double objective, cost, largest_mass; /* the cost is 0 where it is not known */
    double start;                         /* for the nonconvex problem, +1 or -1 */
} optimum;

extern const optimum standard_3, standard_4, standard_6, standard_8, standard_small_alpha,
    subdomain_4, convection_6[3], nonconvex_4[2];

/* The problem of that optimum, at the weights that its solve starts from. */
experiment set_up(const optimum *known, otreg_method method);
/* The solve converges, and to that optimum. */
void assert_solves(const experiment *run, const optimum *known);
/* set_up() and assert_solves() in one. */
void assert_method_reaches(const optimum *known, otreg_method method);
/* Newton's method solves the standard problem from the Voronoi cells in at most 14 steps. */
void assert_newton_is_quick(int level);

#endif
