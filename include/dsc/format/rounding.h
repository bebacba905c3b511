// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>

namespace dsc {

/// \p value to so many \p decimals, so that a number is written no more exactly than it is known.
/// With -1 decimals it is rounded to tens.
inline double rounded(double value, int decimals)
{
    const double scale = std::pow(10, decimals);
    return std::round(value * scale) / scale + 0.0; // adding zero turns -0 into 0
}

} // namespace dsc
