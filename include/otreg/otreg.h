/**
 * @file
 * libotreg: minimises g(u) + alpha/2 W_2^2(u_d, u) over masses u at fixed sites.
 *
 * Points are laid out as x0, y0, x1, y1, ... Inputs are copied. Indices count from 0. No pointer
 * may be NULL unless its description says so. Handles may be destroyed in any order.
 */
#ifndef OTREG_OTREG_H
#define OTREG_OTREG_H

#include <otreg/prior.h>
#include <otreg/solver.h>
#include <otreg/status.h>
#include <otreg/transport.h>

#endif
