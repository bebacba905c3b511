#include "incident_update.h"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

namespace dsc {
namespace {

// Longer than five alerts on MF/HF and the difference between clocks, and shorter than the wait for
// the next five.
constexpr std::chrono::seconds same_attempt{60};

void set_alarm(Incident& incident, const Entry& entry)
{
    incident.alarm = entry.id;
    incident.alarmed = entry.time;
    incident.escalated = false;
    incident.late_by = entry.late_by();
}

bool give_same_fix(const Dissection& one, const Dissection& other)
{
    return std::ranges::all_of(std::array{Field::position, Field::utc},
                               [&](Field field) { return *one.find(field) == *other.find(field); });
}

auto rank_of(const HeardCall& call, bool by_operator)
{
    const auto unreadable = std::ranges::count(call.symbols, HeardSymbol());
    const CallKind kind = dissect(call.symbols).kind;
    return std::tuple(call.verified, by_operator || kind == CallKind::distress_alert,
                      kind == CallKind::distress_relay && !by_operator, -unreadable);
}

class Update {
public:
    Update(Incident& incident, const Entry& entry) : m_incident(incident), m_entry(entry) {}

    void operator()(const CallHeard& heard)
    {
        if (heard.own) {
            // It proves that the burst went out, even if the site that sent it never says so.
            if (const auto symbols = heard.call.verified_symbols())
                stand_down(parse(*symbols), m_incident.last_ordered_by);
            return;
        }
        const Collator::Result collated = m_incident.recent_calls.add(m_entry);
        const HeardCall& call = collated.call.best;
        const CallKind kind = dissect(call.symbols).kind;
        const bool is_new = !collated.before || dissect(collated.before->symbols).kind != kind;
        note_hearing(kind == CallKind::distress_alert);
        if (takes_account_of(call)) {
            m_incident.frequency_hz = m_entry.frequency_hz;
            take_account(call, false);
        }
        m_incident.last_heard = m_entry.time;

        if (kind == CallKind::distress_alert) {
            keep_alert(call);
            if (is_new)
                count_alert();
        } else if (kind == CallKind::distress_relay) {
            m_incident.relays_heard += is_new ? 1 : 0;
        } else if (const auto symbols = call.verified_symbols();
                   symbols && collated.is_newly_verified()) {
            // A damaged call may raise the alarm, but never does this.
            stand_down(parse(*symbols), "");
        }
    }

    void operator()(const CallOrdered& order)
    {
        m_incident.last_ordered_by = order.operator_name;
        take_lead();
    }

    void operator()(const CallSent& sent)
    {
        const Call call = parse(sent.call);
        stand_down(call, m_incident.last_ordered_by);
        m_incident.relays_sent += std::holds_alternative<DistressRelay>(call) ? 1 : 0;
    }

    void operator()(const IncidentOpened& opened)
    {
        if (!opened.operator_name.empty())
            take_lead();
        // Another centre may have opened it too, not yet knowing of this one.
        if (m_incident.id != m_entry.id)
            return;
        m_incident.source = opened.source;
        m_incident.frequency_hz = m_entry.frequency_hz;
        take_account(as_call(opened.account), true);
        m_incident.reported_by_beacon = opened.operator_name.empty();
    }

    void operator()(const IncidentCorrected& corrected)
    {
        take_account(as_call(corrected.account), true);
        m_incident.reported_by_beacon = corrected.operator_name.empty();
    }

    void operator()(const PhaseSet& set) { m_incident.phase = set.phase; }
    void operator()(const LeadSet& set) { m_incident.lead = set.centre; }
    void operator()(const Escalated& /*event*/) { m_incident.escalated = true; }
    void operator()(const Note& /*note*/) { ++m_incident.notes; }

    void operator()(const IncidentClosed& closed)
    {
        m_incident.closed = {closed.operator_name, m_entry.time, closed.outcome,
                             m_entry.place().first};
    }

    void operator()(const auto& /*other*/) {}

private:
    static HeardCall as_call(const CallSymbols& account)
    {
        HeardCall call;
        call.symbols = as_heard(account.symbols);
        call.expansion = account.expansion;
        call.verified = true;
        return call;
    }

    bool takes_account_of(const HeardCall& call) const
    {
        // A ship that goes on repeating what an operator has put right does not undo that.
        if (m_incident.reported_by_operator && m_incident.alert &&
            call.symbols == as_heard(m_incident.alert->call.symbols))
            return false;
        return m_incident.report.symbols.empty() ||
               rank_of(call, false) >= rank_of(m_incident.report, m_incident.reported_by_operator);
    }

    void take_account(HeardCall call, bool by_operator)
    {
        // Of five equal alerts, only one carries the finer position.
        if (!by_operator && call.expansion.empty() && call.symbols == m_incident.report.symbols)
            call.expansion = m_incident.report.expansion;
        const Dissection fields = dissect(call.symbols);
        if (m_incident.report.symbols.empty() ||
            !give_same_fix(fields, dissect(m_incident.report.symbols)))
            m_incident.reported = m_entry.time;
        m_incident.mmsi = casualty_of(fields);
        m_incident.report = call;
        m_incident.reported_by_operator = by_operator;
        m_incident.reported_by_beacon = false;
        extend_track();
    }

    void extend_track()
    {
        const HeardCall& report = m_incident.report;
        const Dissection call = dissect(report.symbols);
        const auto position = if_readable(*call.find(Field::position));
        if (!report.verified || !position)
            return;
        const auto fine = parse_expansion(report.expansion).fine_position.value_or(FinePosition{});
        const auto place = Position::from_symbols(*position).coordinates(fine);
        auto& track = m_incident.track;
        if (!track.empty() && track.back().reported == m_incident.reported)
            track.pop_back();
        if (place)
            track.push_back({place->latitude_deg, place->longitude_deg, m_incident.reported});
        if (track.size() > Incident::max_track_fixes)
            track.erase(track.begin() + 1); // where it began is worth keeping
    }

    void take_lead()
    {
        if (m_incident.lead.empty())
            m_incident.lead = m_entry.station;
    }

    void note_hearing(bool of_casualty)
    {
        auto& hearings = m_incident.hearings;
        auto here = std::ranges::find_if(hearings, [&](const Incident::Hearing& each) {
            return each.latest.site == m_entry.site &&
                   each.latest.frequency_hz == m_entry.frequency_hz;
        });
        if (here == hearings.end())
            here = hearings.emplace(here);
        ++here->calls;
        if (here->of_casualty && !of_casualty)
            return;
        // Of one attempt, the best copy speaks for the site.
        const Reception reception = Reception::of(m_entry);
        if (here->calls == 1 || here->of_casualty != of_casualty ||
            reception.time > here->latest.time + same_attempt ||
            reception.quality() >= here->latest.quality())
            *here = {reception, of_casualty, here->calls};
        if (!of_casualty && hearings.front().of_casualty)
            return;
        std::ranges::stable_sort(hearings, std::greater(), [&](const Incident::Hearing& each) {
            return std::tuple(each.of_casualty, each.latest.time + same_attempt > m_entry.time,
                              each.latest.quality());
        });
    }

    void keep_alert(const HeardCall& call)
    {
        auto whole = call.verified_symbols();
        if (!whole)
            return;
        const auto& earlier = m_incident.alert;
        if (whole->expansion.empty() && earlier && earlier->call.symbols == whole->symbols)
            whole->expansion = earlier->call.expansion;
        m_incident.alert = {*whole, m_entry.frequency_hz, m_entry.time};
    }

    void count_alert()
    {
        Incident& incident = m_incident;
        // The casualty's first own word is news, whatever was known by other means.
        if ((++incident.alerts == 1 && incident.id != m_entry.id) || incident.cancelled ||
            (incident.acknowledged && !incident.alerted_since_acknowledgement)) {
            ++incident.alarms;
            set_alarm(incident, m_entry);
            incident.phase = Phase::distress;
        }
        // After a cancellation this is a new distress, which nobody has yet acknowledged.
        if (std::exchange(incident.cancelled, false))
            incident.acknowledged.reset();
        incident.alerted_since_acknowledgement = incident.acknowledged.has_value();
    }

    void stand_down(const Call& call, const std::string& operator_name)
    {
        std::optional<Mmsi> by;
        if (const auto* ack = std::get_if<DistressAck>(&call))
            by = ack->from;
        // A relay's acknowledgement does not reach a casualty that is itself alerting.
        if (const auto* ack = std::get_if<DistressRelayAck>(&call); ack && m_incident.alerts == 0)
            by = ack->from;
        if (by && !m_incident.acknowledged)
            m_incident.acknowledged = {*by, m_entry.time, operator_name};
        m_incident.alerted_since_acknowledgement &= !by;
        m_incident.cancelled |= std::holds_alternative<DistressCancel>(call);
    }

    Incident& m_incident;
    const Entry& m_entry;
};

} // namespace

Incident incident_opened_by(const Entry& entry)
{
    Incident incident;
    incident.id = entry.id;
    incident.opened = entry.time;
    set_alarm(incident, entry);
    return incident;
}

void update_incident(Incident& incident, const Entry& entry)
{
    incident.last_place = std::max(incident.last_place, entry.place().first);
    std::visit(Update(incident, entry), entry.event);
}

} // namespace dsc
