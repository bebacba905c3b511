// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>

namespace dsc {

/// Takes time in proportion to the length of \p text, however often \p what is in it.
inline void replace_all(std::string& text, std::string_view what, std::string_view with)
{
    std::string result;
    std::size_t from = 0;
    for (std::size_t at = 0; (at = text.find(what, from)) != std::string::npos;
         from = at + what.size())
        result.append(text, from, at - from).append(with);
    text = result.append(text, from);
}

} // namespace dsc
