#pragma once

#include <algorithm>
#include <array>
#include <functional>

// Marks a function whose loops the compiler turns into vector code. On x86-64 it is built for three
// generations of processor, and the loader picks one. Elsewhere it is built for the target.
// The loader would run that choice before ThreadSanitizer has started.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define DSC_VECTORISED                                                                             \
    __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define DSC_VECTORISED
#endif

namespace dsc {

/// Combines \p values by halves, an order that the compiler may turn into vector code.
template <std::size_t Count>
float folded(const std::array<float, Count>& values, auto combine)
{
    if constexpr (Count == 1) {
        return values[0];
    } else {
        static_assert(Count % 2 == 0);
        std::array<float, Count / 2> half;
        for (std::size_t i = 0; i < half.size(); ++i)
            half[i] = combine(values[i], values[i + half.size()]);
        return folded(half, combine);
    }
}

template <std::size_t Count>
float sum_of(const std::array<float, Count>& values)
{
    return folded(values, std::plus());
}

template <std::size_t Count>
float greatest(const std::array<float, Count>& values)
{
    return folded(values, [](float one, float other) { return one > other ? one : other; });
}

} // namespace dsc
