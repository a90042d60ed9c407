/**
 * @file
 * Statuses as exceptions, and the way of a callback's exception round the C frames.
 */
#ifndef OTREG_CPP_ERROR_HPP
#define OTREG_CPP_ERROR_HPP

#include <exception>
#include <otreg/status.h>
#include <stdexcept>
#include <string>
#include <utility>

/** The C++ interface. */
namespace otreg
{

/** Any status but OTREG_OK, those of a solve that did not converge included. */
class Error : public std::runtime_error
{
public:
    /** Keeps the status, and the message for what(). */
    Error(otreg_status status, const std::string &message)
        : std::runtime_error(message), status_(status)
    {
    }

    /** How the call ended. */
    otreg_status status() const noexcept { return status_; }

private:
    otreg_status status_;
};

/** Thrown by a callback for g or its Hessian to say "not here, try a shorter step". */
struct Retry {
};

/** Throws an Error with this thread's message, unless the status is OTREG_OK. */
inline void check(otreg_status status)
{
    if (status != OTREG_OK) {
        throw Error(status, otreg_last_error());
    }
}

namespace detail
{

// Holds what a callback threw until the library has returned.
class Relay
{
public:
    // Runs a callback, and gives the code that C expects.
    template <class Callback> int run(Callback &&callback)
    {
        try {
            return callback();
        } catch (const Retry &) {
            return 1;
        } catch (...) {
            thrown_ = std::current_exception();
            if (!thrown_) { // pthread_exit() or a cancellation unwinds the stack, and must go on
                throw;
            }
            return -1;
        }
    }

    // Passes on the status of a call, unless one of its callbacks threw.
    otreg_status rethrow_or(otreg_status status)
    {
        if (thrown_) {
            std::rethrow_exception(std::exchange(thrown_, nullptr));
        }
        return status;
    }

private:
    std::exception_ptr thrown_;
};

// Returns the one value that a getter writes.
template <class Value, class Handle, class Given>
Value read(otreg_status (*getter)(Handle *, Value *), Given *handle)
{
    Value value{};
    check(getter(handle, &value));
    return value;
}

template <auto destroy> struct Deleter {
    template <class Handle> void operator()(Handle *handle) const noexcept { destroy(handle); }
};

} // namespace detail
} // namespace otreg

#endif
