#ifndef OTREG_SOLVER_H
#define OTREG_SOLVER_H

#include <otreg/transport.h>

#endif
