#pragma once

#include <dsc/logbook/events.h>

#include <variant>

namespace dsc {

using Event = std::variant<CallHeard, CallOrdered, CallSent, CallFailed, CallDismissed,
                           IncidentOpened, IncidentCorrected, PhaseSet, Escalated, IncidentClosed,
                           Note, EquipmentEvent, RecordingKept, RecordingDeleted>;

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
    std::string site;        ///< Empty if it concerns no one base station.
    double frequency_hz = 0; ///< Zero if it concerns no channel.
    Event event;

    /// The incident that it belongs to. This is derived, and is no part of the entry's hash.
    std::optional<EntryId> incident = {};

    bool operator==(const Entry&) const = default;
};

/// The incident that \p event itself names, if it does.
std::optional<EntryId> incident_named_by(const Event& event);

/// The symbols of the call that was heard, ordered or sent, or that states an incident.
std::optional<HeardSymbols> symbols_in(const Event& event);

} // namespace dsc
