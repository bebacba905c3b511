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

/// Nine digits, some perhaps '?'. Empty if the call says that the casualty is unknown.
std::string casualty_of(const Dissection& call)
{
    const HeardSymbols* named = call.find(Field::casualty);
    const std::string digits = to_digits(named != nullptr ? *named : *call.find(Field::from));
    return digits.find('*') == std::string::npos ? digits.substr(0, Mmsi::length) : "";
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

auto rank_of(const HeardCall& call)
{
    const auto unreadable = std::ranges::count(call.symbols, HeardSymbol());
    const CallKind kind = dissect(call.symbols).kind;
    return std::tuple(call.verified, kind == CallKind::distress_alert,
                      kind == CallKind::distress_relay, -unreadable);
}

void take_account(Incident& incident, const Entry& entry, HeardCall call)
{
    if (!incident.report.symbols.empty() && rank_of(call) < rank_of(incident.report))
        return;
    // Of five equal alerts, only one carries the finer position.
    if (call.expansion.empty() && call.symbols == incident.report.symbols)
        call.expansion = incident.report.expansion;
    incident.mmsi = casualty_of(dissect(call.symbols));
    incident.report = call;
    incident.site = entry.site;
    incident.frequency_hz = entry.frequency_hz;
}

void count_alert(Incident& incident, const EntryId& entry)
{
    ++incident.alerts;
    if (incident.cancelled || (incident.acknowledged && !incident.alerted_since_acknowledgement))
        incident.alarm = entry;
    // After a cancellation this is a new distress, which nobody has yet acknowledged.
    if (std::exchange(incident.cancelled, false))
        incident.acknowledged.reset();
    incident.alerted_since_acknowledgement = incident.acknowledged.has_value();
}

void acknowledge(Incident& incident, const DistressAck& ack, Time time)
{
    if (!incident.acknowledged)
        incident.acknowledged = {ack.from, time};
    incident.alerted_since_acknowledgement = false;
}

} // namespace

const Incident* Incidents::apply(const Entry& entry)
{
    if (const auto* heard = std::get_if<CallHeard>(&entry.event))
        return hear(entry, heard->call);
    if (const auto* sent = std::get_if<CallSent>(&entry.event))
        return record_sent(entry, sent->call);
    return nullptr;
}

const Incident* Incidents::hear(const Entry& entry, const HeardCall& call)
{
    const Dissection fields = dissect(call.symbols);
    if (!concerns_distress(fields))
        return nullptr;

    Incident* incident = match(fields, call.verified);
    if (incident == nullptr) {
        incident = &m_incidents.emplace_back();
        incident->id = incident->alarm = entry.id;
        incident->opened = entry.time;
    }
    take_account(*incident, entry, call);
    incident->last_heard = entry.time;
    if (std::ranges::count(incident->sites, entry.site) == 0)
        incident->sites.push_back(entry.site);

    if (fields.kind == CallKind::distress_alert) {
        count_alert(*incident, entry.id);
    } else if (fields.kind == CallKind::distress_relay) {
        ++incident->relays_heard;
    } else if (const auto symbols = call.verified_symbols()) {
        // A damaged call may raise the alarm, but never stands it down.
        const Call typed = parse(*symbols);
        if (const auto* ack = std::get_if<DistressAck>(&typed))
            acknowledge(*incident, *ack, entry.time);
        incident->cancelled |= std::holds_alternative<DistressCancel>(typed);
    }
    return incident;
}

const Incident* Incidents::record_sent(const Entry& entry, const CallSymbols& call)
{
    const Dissection fields = dissect(as_heard(call.symbols));
    Incident* incident = concerns_distress(fields) ? match(fields, true) : nullptr;
    if (incident == nullptr)
        return nullptr;
    const Call typed = parse(call);
    if (const auto* ack = std::get_if<DistressAck>(&typed))
        acknowledge(*incident, *ack, entry.time);
    else if (std::holds_alternative<DistressRelay>(typed))
        ++incident->relays_sent;
    return incident;
}

Incident* Incidents::match(const Dissection& call, bool verified)
{
    const std::string mmsi = casualty_of(call);
    const auto latest = [&](auto is_match) {
        const auto found = std::find_if(m_incidents.rbegin(), m_incidents.rend(), is_match);
        return found == m_incidents.rend() ? nullptr : &*found;
    };
    if (Incident* named =
            latest([&](const Incident& each) { return all_digits(mmsi) && each.mmsi == mmsi; }))
        return named;
    // Sister ships share most of their digits, so a partial identity needs the story to agree too.
    return latest([&](const Incident& each) {
        const bool both_certain = verified && each.report.verified && !mmsi.empty();
        return !both_certain && could_be_same(each.mmsi, mmsi) &&
               tell_same_story(dissect(each.report.symbols), call);
    });
}

const Incident* Incidents::find(std::string_view id_or_mmsi) const
{
    const auto found =
        std::find_if(m_incidents.rbegin(), m_incidents.rend(), [&](const auto& each) {
            return each.id.text() == id_or_mmsi || (!each.mmsi.empty() && each.mmsi == id_or_mmsi);
        });
    return found == m_incidents.rend() ? nullptr : &*found;
}

} // namespace dsc
