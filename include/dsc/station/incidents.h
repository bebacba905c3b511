#pragma once

#include <dsc/logbook/entry.h>
#include <dsc/protocol/call.h>

#include <list>

namespace dsc {

/// One casualty's distress, with every call about it.
struct Incident {
    struct Acknowledgement {
        Mmsi by;
        Time time;

        bool operator==(const Acknowledgement&) const = default;
    };

    struct Closing {
        std::string by;
        Time time;
        Outcome outcome;

        bool operator==(const Closing&) const = default;
    };

    /// The casualty's own latest word that was heard whole, which an acknowledgement must copy.
    struct Alert {
        CallSymbols call;
        std::string site;
        double frequency_hz = 0;
        Time time;

        bool operator==(const Alert&) const = default;
    };

    EntryId id; ///< Of the entry that opened it.

    /// The last entry that called for an operator: the first, or an alert that came after a
    /// cancellation or an acknowledgement. Mere repeats do not.
    EntryId alarm;
    Time alarmed;

    /// The casualty's nine digits, with '?' for any not yet read. Empty if no call has named it.
    std::string mmsi;

    /// The best account so far. The casualty's own word and an operator's outrank a relay, a whole
    /// call outranks a damaged one, and among equals the latest stands.
    HeardCall report;
    bool reported_by_operator = false;
    std::optional<Alert> alert;

    /// Where it was last heard best, and so where to answer. No site if it has not been heard.
    std::string site;
    double frequency_hz = 0;

    std::vector<std::string> sites; ///< All that have heard any call about it.
    Source source = Source::dsc;
    Phase phase = Phase::distress;
    Time opened;
    std::optional<Time> last_heard;
    int alerts = 0;
    int relays_heard = 0;
    int relays_sent = 0;
    int notes = 0;
    std::optional<Acknowledgement> acknowledged;

    /// The ship has alerted again since, so it may not have heard the acknowledgement.
    bool alerted_since_acknowledgement = false;

    bool cancelled = false; ///< By the casualty.
    bool escalated = false; ///< Since its last alarm.
    std::optional<Closing> closed;

    /// Whether it came by radio, and no station has yet answered it in any way.
    bool awaits_answer() const;

    bool operator==(const Incident&) const = default;
};

/// The casualty that a distress call names: nine digits, some perhaps '?'. Empty if it names none.
std::string casualty_of(const Dissection& call);

/// The incidents that follow from a log. They depend on nothing but the entries, so a restart is a
/// replay.
class Incidents {
public:
    /// After an incident is closed, calls about it other than alerts still join it for this long.
    static constexpr std::chrono::hours afterlife{1};

    /// Takes the next entry. If that does not say which incident it belongs to, this decides.
    /// \returns that incident, if there is one
    const Incident* apply(const Entry& entry);

    /// Oldest first: those that are open, and those closed that have not been forgotten.
    const std::list<Incident>& all() const { return m_incidents; }

    /// By its id, or the newest for a casualty's MMSI. Null if there is none.
    const Incident* find(std::string_view id_or_mmsi) const;

    void forget_closed(Time before);

private:
    Incident* incident_for(const Entry& entry);
    Incident* match(const Dissection& call, bool verified, Time time);
    Incident* with_id(const EntryId& id);
    Incident& open(const Entry& entry);

    std::list<Incident> m_incidents;
};

} // namespace dsc
