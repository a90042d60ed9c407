/* OTREG_METHOD_AUTO chooses each step's method by what it knows of J: docs/methods.md. */
#ifndef OTR_SOLVER_AUTO_H
#define OTR_SOLVER_AUTO_H

#include "solver/search.h"

otreg_status otr_auto_step(otreg_solver *solver, otr_search *search);

#endif
