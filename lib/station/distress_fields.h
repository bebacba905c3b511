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

/// A radio that was never given an identity sends one digit nine times, and so may many others.
inline bool is_one_ships(const std::string& mmsi)
{
    return all_digits(mmsi) && mmsi.find_first_not_of(mmsi.front()) != std::string::npos;
}

/// Whether it is a relay that asks a coast station for its answer.
inline bool is_relay_to_shore(const Dissection& call)
{
    return call.kind == CallKind::distress_relay &&
           identity_in(call, Field::to).starts_with("00") &&
           call.says(Field::format, Format::individual);
}

/// What tells one relay of a casualty from another.
inline std::string gist_of(const Dissection& relay)
{
    return identity_in(relay, Field::from) + to_digits(*relay.find(Field::position));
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
