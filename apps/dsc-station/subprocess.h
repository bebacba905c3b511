#pragma once

#include <string>
#include <vector>

namespace dsc {

/// Writes what it can of \p text, and leaves the rest there. \returns whether that was all
bool write_all(int descriptor, std::string& text);

/// Runs \p command with no shell between, and \p text on its standard input. One that takes over a
/// minute is killed. \throws std::runtime_error unless it succeeds
void run_with(std::vector<std::string> command, std::string text);

} // namespace dsc
