#pragma once

#include <dsc/logbook/entry.h>
#include <dsc/protocol/call.h>

namespace dsc {

/// One casualty's distress, with every call about it.
struct Incident {
    struct Acknowledgement {
        Mmsi by;
        Time time;

        bool operator==(const Acknowledgement&) const = default;
    };

    EntryId id; ///< Of the entry that opened it.

    /// The last entry that called for an operator: the first, or an alert that came after a
    /// cancellation or an acknowledgement. Mere repeats do not.
    EntryId alarm;

    /// The casualty's nine digits, with '?' for any not yet read. Empty if no call has named it.
    std::string mmsi;

    /// The best account so far. The casualty's own word outranks a relay, a whole call outranks a
    /// damaged one, and among equals the latest stands.
    HeardCall report;

    /// Where that account was heard, and so where to answer.
    std::string site;
    double frequency_hz = 0;

    std::vector<std::string> sites; ///< All that have heard any call about it.
    Time opened;
    Time last_heard;
    int alerts = 0;
    int relays_heard = 0;
    int relays_sent = 0;
    std::optional<Acknowledgement> acknowledged;

    /// The ship has alerted again since, so it may not have heard the acknowledgement.
    bool alerted_since_acknowledgement = false;

    bool cancelled = false; ///< By the casualty.

    bool operator==(const Incident&) const = default;
};

/// The incidents that follow from a log. They depend on nothing but the entries, so a restart is a
/// replay.
class Incidents {
public:
    /// Takes the next entry. Returns the incident that it concerns, valid until the next call.
    const Incident* apply(const Entry& entry);

    /// Oldest first.
    const std::vector<Incident>& all() const { return m_incidents; }

    /// By its id, or by its casualty's MMSI. Null if there is none.
    const Incident* find(std::string_view id_or_mmsi) const;

private:
    const Incident* hear(const Entry& entry, const HeardCall& call);
    const Incident* record_sent(const Entry& entry, const CallSymbols& call);
    Incident* match(const Dissection& call, bool verified);

    std::vector<Incident> m_incidents;
};

} // namespace dsc
