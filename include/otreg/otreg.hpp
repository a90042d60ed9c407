/**
 * @file
 * libotreg for C++17: handles that own, lambdas as callbacks, and errors as exceptions.
 *
 * It is all inline and adds nothing to the ABI. Each method does what the C function that it names
 * does, and each class hands out its C handle by get().
 */
#ifndef OTREG_OTREG_HPP
#define OTREG_OTREG_HPP

#include <otreg/cpp/callbacks.hpp>
#include <otreg/cpp/error.hpp>
#include <otreg/cpp/prior.hpp>
#include <otreg/cpp/solver.hpp>
#include <otreg/cpp/span.hpp>
#include <otreg/cpp/transport.hpp>
#include <otreg/otreg.h>

#endif
