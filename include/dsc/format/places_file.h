// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/logbook/events.h>

namespace dsc {

inline constexpr std::size_t max_places = 100'000;

/// Reads CSV as spreadsheets save it, with the columns `name` and either `position`, or `latitude`
/// and `longitude`. It leaves out each row that is at fault, and adds the reason to \p faults.
/// \throws std::runtime_error if there is no such header, or there are over max_places rows
std::vector<NamedPlace> parse_places(std::string bytes, std::vector<std::string>& faults);

} // namespace dsc
