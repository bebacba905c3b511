#include "importance.h"

#include <dsc/navtex/alphabet.h>
#include <dsc/navtex/subjects.h>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace dsc::navtex {
namespace {

/// Up to \p most_unread of its letters may be unread.
bool says(std::string_view text, std::string_view word, std::ptrdiff_t most_unread)
{
    for (; text.size() >= word.size(); text.remove_prefix(1))
        if (const auto part = text.substr(0, word.size());
            std::ranges::equal(
                part, word, [](char read, char sent) { return read == sent || read == unread; }) &&
            std::ranges::count(part, unread) <= most_unread)
            return true;
    return false;
}

} // namespace

std::optional<std::string> id_of(const Json& message)
{
    const Json id = message.value("message_id", Json());
    return id.is_string() ? std::optional(id.get<std::string>()) : std::nullopt;
}

Importance importance_of(const std::optional<std::string>& id, std::string_view text)
{
    const char subject = id && id->size() > 1 ? (*id)[1] : unread;
    if (subject == search_and_rescue || says(text, "MAYDAY", 2))
        return Importance::distress;
    // Its subject was lost, and may have been D.
    if (subject == unread && (says(text, "DISTRESS", 2) || says(text, "OVERBOARD", 2) ||
                              says(text, "SEARCH AND RESCUE", 4)))
        return Importance::distress;
    return says(text, "PAN PAN", 1) || says(text, "PAN-PAN", 1) ? Importance::urgency
                                                                : Importance::routine;
}

} // namespace dsc::navtex
