#include <dsc/station/incidents.h>

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

namespace dsc {
namespace {

/// A damaged call may be of uncertain kind, and still be plainly about a distress.
bool concerns_distress(const Dissection& call)
{
    return call.find(Field::nature) != nullptr &&
           (call.says(Field::format, Format::distress) ||
            call.says(Field::category, Category::distress) ||
            call.says(Field::telecommand1, Telecommand::distress_relay));
}

bool could_be_same(std::span<const HeardSymbol> one, std::span<const HeardSymbol> other)
{
    return std::ranges::equal(one, other,
                              [](HeardSymbol a, HeardSymbol b) { return !a || !b || a == b; });
}

/// Digits that a damaged call agrees on are worth something only if there are a few of them.
bool could_be_same(const std::string& one, const std::string& other)
{
    constexpr int least_agreement = 3;
    int agreeing = 0;
    const bool compatible = std::ranges::equal(one, other, [&](char a, char b) {
        agreeing += a == b && a != '?' ? 1 : 0;
        return a == b || a == '?' || b == '?';
    });
    return compatible && (agreeing >= least_agreement || one == other);
}

/// With no identity to go by, only the same nature and position make it the same casualty.
bool tell_same_story(const Dissection& one, const Dissection& other)
{
    return std::ranges::all_of(std::array{Field::nature, Field::position}, [&](Field field) {
        return could_be_same(*one.find(field), *other.find(field));
    });
}

auto rank_of(const HeardCall& call, bool by_operator)
{
    const auto unreadable = std::ranges::count(call.symbols, HeardSymbol());
    const CallKind kind = dissect(call.symbols).kind;
    return std::tuple(call.verified, by_operator || kind == CallKind::distress_alert,
                      kind == CallKind::distress_relay && !by_operator, -unreadable);
}

bool is_about(const Incident& incident, const Dissection& call, bool verified)
{
    // Sister ships share most of their digits, so a partial identity needs the story to agree too.
    const std::string mmsi = casualty_of(call);
    const bool both_certain = verified && incident.report.verified && !mmsi.empty();
    return !both_certain && could_be_same(incident.mmsi, mmsi) &&
           tell_same_story(dissect(incident.report.symbols), call);
}

/// Changes an incident by one of its entries.
class Update {
public:
    Update(Incident& incident, const Entry& entry) : m_incident(incident), m_entry(entry) {}

    void operator()(const CallHeard& heard)
    {
        if (heard.own)
            return;
        const Dissection call = dissect(heard.call.symbols);
        if (m_incident.site.empty() || takes_account_of(heard.call)) {
            m_incident.site = m_entry.site;
            m_incident.frequency_hz = m_entry.frequency_hz;
        }
        if (takes_account_of(heard.call))
            take_account(heard.call, false);
        m_incident.last_heard = m_entry.time;
        if (std::ranges::count(m_incident.sites, m_entry.site) == 0)
            m_incident.sites.push_back(m_entry.site);

        if (call.kind == CallKind::distress_alert)
            count_alert(heard.call);
        else if (call.kind == CallKind::distress_relay)
            ++m_incident.relays_heard;
        else if (const auto symbols = heard.call.verified_symbols())
            stand_down(parse(*symbols)); // a damaged call may raise the alarm, but never does this
    }

    void operator()(const CallSent& sent)
    {
        const Call call = parse(sent.call);
        stand_down(call);
        m_incident.relays_sent += std::holds_alternative<DistressRelay>(call) ? 1 : 0;
    }

    void operator()(const IncidentOpened& opened)
    {
        m_incident.source = opened.source;
        m_incident.frequency_hz = m_entry.frequency_hz;
        take_account(as_call(opened.account), true);
    }

    void operator()(const IncidentCorrected& corrected)
    {
        take_account(as_call(corrected.account), true);
    }

    void operator()(const PhaseSet& set) { m_incident.phase = set.phase; }
    void operator()(const Escalated& /*event*/) { m_incident.escalated = true; }
    void operator()(const Note& /*note*/) { ++m_incident.notes; }

    void operator()(const IncidentClosed& closed)
    {
        m_incident.closed = {closed.operator_name, m_entry.time, closed.outcome};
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
        m_incident.mmsi = casualty_of(dissect(call.symbols));
        m_incident.report = call;
        m_incident.reported_by_operator = by_operator;
    }

    void count_alert(const HeardCall& call)
    {
        Incident& incident = m_incident;
        if (auto whole = call.verified_symbols()) {
            if (whole->expansion.empty() && incident.alert &&
                incident.alert->call.symbols == whole->symbols)
                whole->expansion = incident.alert->call.expansion;
            incident.alert = {*whole, m_entry.site, m_entry.frequency_hz, m_entry.time};
        }
        // The casualty's first own word is news, whatever was known by other means.
        if (++incident.alerts == 1 || incident.cancelled ||
            (incident.acknowledged && !incident.alerted_since_acknowledgement)) {
            incident.alarm = m_entry.id;
            incident.alarmed = m_entry.time;
            incident.escalated = false;
        }
        // After a cancellation this is a new distress, which nobody has yet acknowledged.
        if (std::exchange(incident.cancelled, false))
            incident.acknowledged.reset();
        incident.alerted_since_acknowledgement = incident.acknowledged.has_value();
    }

    void stand_down(const Call& call)
    {
        std::optional<Mmsi> by;
        if (const auto* ack = std::get_if<DistressAck>(&call))
            by = ack->from;
        // A relay's acknowledgement does not reach a casualty that is itself alerting.
        if (const auto* ack = std::get_if<DistressRelayAck>(&call); ack && m_incident.alerts == 0)
            by = ack->from;
        if (by && !m_incident.acknowledged)
            m_incident.acknowledged = {*by, m_entry.time};
        m_incident.alerted_since_acknowledgement &= !by;
        m_incident.cancelled |= std::holds_alternative<DistressCancel>(call);
    }

    Incident& m_incident;
    const Entry& m_entry;
};

} // namespace

std::string casualty_of(const Dissection& call)
{
    const HeardSymbols* named = call.find(Field::casualty);
    named = named != nullptr ? named : call.find(Field::from);
    const std::string digits = named != nullptr ? to_digits(*named) : "";
    return digits.find('*') == std::string::npos ? digits.substr(0, Mmsi::length) : "";
}

bool Incident::awaits_answer() const
{
    if (closed || cancelled)
        return false;
    if (alerts > 0)
        return !acknowledged || alerted_since_acknowledgement;
    return source == Source::dsc && !acknowledged && relays_sent == 0 && notes == 0;
}

const Incident* Incidents::apply(const Entry& entry)
{
    Incident* incident = incident_for(entry);
    if (incident != nullptr)
        std::visit(Update(*incident, entry), entry.event);
    return incident;
}

Incident* Incidents::incident_for(const Entry& entry)
{
    if (entry.incident)
        return entry.incident == entry.id ? &open(entry) : with_id(*entry.incident);
    if (std::holds_alternative<IncidentOpened>(entry.event))
        return &open(entry);

    if (const auto named = incident_named_by(entry.event))
        return with_id(*named);

    const auto* heard = std::get_if<CallHeard>(&entry.event);
    if (heard == nullptr && !std::holds_alternative<CallSent>(entry.event))
        return nullptr;
    const Dissection call = dissect(symbols_in(entry.event).value());
    if (!concerns_distress(call))
        return nullptr;
    Incident* incident = match(call, heard == nullptr || heard->call.verified, entry.time);
    return incident == nullptr && heard != nullptr && !heard->own ? &open(entry) : incident;
}

Incident& Incidents::open(const Entry& entry)
{
    Incident& incident = m_incidents.emplace_back();
    incident.id = incident.alarm = entry.id;
    incident.opened = incident.alarmed = entry.time;
    return incident;
}

Incident* Incidents::with_id(const EntryId& id)
{
    const auto found = std::find_if(m_incidents.rbegin(), m_incidents.rend(),
                                    [&](const Incident& each) { return each.id == id; });
    return found == m_incidents.rend() ? nullptr : &*found;
}

Incident* Incidents::match(const Dissection& call, bool verified, Time time)
{
    const std::string mmsi = casualty_of(call);
    const auto can_join = [&](const Incident& each) {
        // Only the tail of the old traffic joins a closed one. Anything new must alarm.
        return !each.closed ||
               (time < each.closed->time + afterlife && time >= each.closed->time &&
                call.kind != CallKind::distress_alert && call.kind != CallKind::unknown &&
                (call.kind != CallKind::distress_relay ||
                 tell_same_story(dissect(each.report.symbols), call)));
    };
    const auto latest = [&](auto is_match) {
        const auto found =
            std::find_if(m_incidents.rbegin(), m_incidents.rend(),
                         [&](const Incident& each) { return is_match(each) && can_join(each); });
        return found == m_incidents.rend() ? nullptr : &*found;
    };
    if (Incident* named =
            latest([&](const Incident& each) { return each.mmsi == mmsi && all_digits(mmsi); }))
        return named;
    return latest([&](const Incident& each) { return is_about(each, call, verified); });
}

const Incident* Incidents::find(std::string_view id_or_mmsi) const
{
    const auto id = EntryId::parse(id_or_mmsi);
    const auto found =
        std::find_if(m_incidents.rbegin(), m_incidents.rend(), [&](const auto& each) {
            return each.id == id || (!each.mmsi.empty() && each.mmsi == id_or_mmsi);
        });
    return found == m_incidents.rend() ? nullptr : &*found;
}

void Incidents::forget_closed(Time before)
{
    m_incidents.remove_if(
        [&](const Incident& each) { return each.closed && each.closed->time < before; });
}

} // namespace dsc
