#pragma once

#include <dsc/format/json.h>

// Calls as CSV (RFC 4180). The columns have the names of the JSON's keys.

namespace dsc {

/// With its line ending, like csv_row().
std::string csv_header();

/// Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_row(const Json& call);

} // namespace dsc
