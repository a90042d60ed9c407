/**
 * @file
 * Arrays that know their length.
 */
#ifndef OTREG_CPP_SPAN_HPP
#define OTREG_CPP_SPAN_HPP

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <otreg/cpp/error.hpp>
#include <string>
#include <type_traits>

namespace otreg
{

/** A view of someone else's array, as std::span is in C++20. */
template <class T> class Span
{
    template <class Array>
    using if_array_of_t =
        std::enable_if_t<std::is_convertible_v<decltype(std::data(std::declval<Array &>())), T *>>;

public:
    /** Views nothing. */
    Span() noexcept = default;
    /** Views `size` elements. */
    template <class Pointer, class = std::enable_if_t<std::is_convertible_v<Pointer, T *>>>
    Span(Pointer data, std::size_t size) noexcept : data_(data), size_(size)
    {
    }
    /** Views anything with data() and size(), or a C array. */
    template <class Array, class = if_array_of_t<Array>>
    Span(Array &&array) noexcept // NOLINT(bugprone-forwarding-reference-overload): copies alike
        : Span(std::data(array), static_cast<std::size_t>(std::size(array)))
    {
    }
    /** Views a list in braces, for the length of a call. */
    Span(std::initializer_list<std::remove_const_t<T>> list) noexcept
        : Span(list.begin(), list.size())
    {
    }

    /** The first element's address. */
    T *data() const noexcept { return data_; }
    /** The number of elements. */
    std::size_t size() const noexcept { return size_; }
    /** An element, unchecked. */
    T &operator[](std::size_t index) const noexcept { return data_[index]; }
    /** The start, for loops and algorithms. */
    T *begin() const noexcept { return data_; }
    /** The end, for loops and algorithms. */
    T *end() const noexcept { return data_ + size_; }

private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

using Values = Span<const double>;        /**< Numbers to read. */
using Results = Span<double>;             /**< Numbers to write. */
using Indices = Span<const std::int32_t>; /**< Indices to read. */

namespace detail
{

// C cannot see the length of an array, so it is checked here.
template <class T> T *sized(Span<T> array, std::size_t size, const char *name)
{
    if (array.size() != size) {
        throw Error(OTREG_ERROR_ARGUMENT, std::string(name) + " has " +
                                              std::to_string(array.size()) + " entries, not " +
                                              std::to_string(size));
    }
    return array.data();
}

// The number of points or triangles in a flat array.
template <class T> std::int32_t count(Span<T> array, std::size_t group, const char *name)
{
    const std::size_t most = std::numeric_limits<std::int32_t>::max();
    if (array.size() % group != 0 || array.size() / group > most) {
        throw Error(OTREG_ERROR_ARGUMENT, std::string(name) + " has " +
                                              std::to_string(array.size()) + " entries, not " +
                                              std::to_string(group) + " times a 32-bit count");
    }
    return static_cast<std::int32_t>(array.size() / group);
}

template <class T> Span<T> view(T *data, std::int32_t count, std::size_t group = 1) noexcept
{
    return Span<T>(data, static_cast<std::size_t>(count) * group);
}

} // namespace detail
} // namespace otreg

#endif
