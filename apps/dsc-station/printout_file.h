#pragma once

#include <dsc/logbook/entry.h>

#include <filesystem>

namespace dsc {

/// Appends \p entry to the file for its UTC day in \p folder. A failure is logged and no more: the
/// logbook has the entry, and `dsc log` can print it again.
void append_to_printout(const std::filesystem::path& folder, const Entry& entry);

} // namespace dsc
