/* Restarts from diagrams in which all cells have mass, since Newton's method wins empty cells back
 * only a few at a time. Each is a path of one trial, which is accepted if it lowers J. */
#ifndef OTR_SOLVER_RESTART_H
#define OTR_SOLVER_RESTART_H

#include "solver/search.h"

/* The second goes by classical transport to masses within the bounds: those that minimise a
 * positive diagonal model, and else those nearest to the present ones. */
extern const otr_path otr_restart_from_voronoi, otr_restart_by_match;

#endif
