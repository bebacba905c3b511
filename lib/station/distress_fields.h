#pragma once

#include <dsc/protocol/identity.h>
#include <dsc/protocol/layout.h>

// Fields of a distress call that may be damaged, or may not be there at all.

namespace dsc {

/// Whether it is of no known kind or layout, so that only its first fields could be placed.
inline bool is_outline(const Dissection& call)
{
    return call.irregular && call.kind == CallKind::unknown;
}

/// Nine digits, some perhaps '?'. Empty if the field is absent or holds filler.
inline std::string identity_in(const Dissection& call, Field field)
{
    const std::string digits = call.find(field) != nullptr ? to_digits(*call.find(field)) : "";
    return digits.find('*') == std::string::npos ? digits.substr(0, Mmsi::length) : "";
}

/// Empty unless it was read, and has a meaning.
inline std::optional<Nature> nature_in(const Dissection& call)
{
    const HeardSymbols* field = call.find(Field::nature);
    if (field == nullptr || !field->front() || !find_word(words::natures(), *field->front()))
        return std::nullopt;
    return static_cast<Nature>(*field->front());
}

} // namespace dsc
