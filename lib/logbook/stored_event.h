#pragma once

#include <dsc/logbook/entry.h>

// The JSON in the logbook's `details` column. It holds symbols and not what they mean, so that a
// better parser improves old entries too. Every later release must be able to read it.

namespace dsc {

std::string store_event(const Event& event);

/// \throws std::exception if \p key is no event, or \p details is not of its form
Event load_event(std::string_view key, std::string_view details);

} // namespace dsc
