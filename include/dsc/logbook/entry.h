#pragma once

#include <dsc/format/time.h>
#include <dsc/protocol/heard_call.h>

#include <variant>

namespace dsc {

/// Unique across machines: each logbook has an origin of its own and counts its own entries.
struct EntryId {
    std::string origin;
    std::int64_t sequence = 0;

    /// "3f9c2a1b7d4e8f60-12"
    std::string text() const { return origin + '-' + std::to_string(sequence); }

    auto operator<=>(const EntryId&) const = default;
};

struct CallHeard {
    static constexpr std::string_view key = "heard";
    HeardCall call;

    bool operator==(const CallHeard&) const = default;
};

/// An operator's order to transmit. A CallSent or a CallFailed follows, unless the station died.
struct CallOrdered {
    static constexpr std::string_view key = "ordered";
    std::string operator_name;
    CallSymbols call;

    bool operator==(const CallOrdered&) const = default;
};

struct CallSent {
    static constexpr std::string_view key = "sent";
    EntryId order;
    CallSymbols call;

    bool operator==(const CallSent&) const = default;
};

struct CallFailed {
    static constexpr std::string_view key = "failed";
    EntryId order;
    std::string reason;

    bool operator==(const CallFailed&) const = default;
};

/// A change in whether a site keeps watch.
struct EquipmentEvent {
    static constexpr std::string_view key = "equipment";
    bool watching = false;
    std::string text;

    bool operator==(const EquipmentEvent&) const = default;
};

using Event = std::variant<CallHeard, CallOrdered, CallSent, CallFailed, EquipmentEvent>;

/// The name of an event in JSON and in the logbook.
inline std::string_view key_of(const Event& event)
{
    return std::visit([](const auto& typed) { return typed.key; }, event);
}

/// One line of the log. The log is the station's only state: all else is derived from entries.
struct Entry {
    std::int64_t number = 0; ///< Its place in this logbook, from 1.
    EntryId id;
    Time time;
    std::string site;
    double frequency_hz = 0;
    Event event;

    bool operator==(const Entry&) const = default;
};

} // namespace dsc
