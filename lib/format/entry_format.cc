#include <dsc/format/entry_format.h>

#include <dsc/format/call_json.h>
#include <dsc/format/printout.h>
#include <dsc/format/text_file.h>
#include <dsc/station/incidents.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace dsc {
namespace {

Json details(const CallHeard& heard)
{
    return call_json(heard.call);
}

// Only a call that was on air has `symbols` at the top, so that a search for calls finds each once.
Json details(const CallOrdered& order)
{
    return {{"operator", order.operator_name}, {"call", call_json(order.call)}};
}

Json details(const CallSent& sent)
{
    Json json{{"order", sent.order.text()}};
    json.update(call_json(sent.call));
    return json;
}

Json details(const CallFailed& failed)
{
    return {{"order", failed.order.text()}, {"reason", failed.reason}};
}

Json details(const EquipmentEvent& event)
{
    return {{"watching", event.watching}, {"text", event.text}};
}

class EntryPrinter {
public:
    explicit EntryPrinter(const Entry& entry) : m_entry(entry) {}

    std::string operator()(const CallHeard& heard) const
    {
        return print_call({heading("RX"), printed_level(heard.call.signal), number()}, heard.call);
    }

    std::string operator()(const CallSent& sent) const
    {
        return fmt::format("{}  {}\n{}\n", heading("TX"), number(), print_fields(sent.call));
    }

    std::string operator()(const CallOrdered& order) const
    {
        return remark(fmt::format("{} ordered by {}", key_of(kind_of(parse(order.call))),
                                  order.operator_name));
    }

    std::string operator()(const CallFailed& failed) const
    {
        return remark(fmt::format("NOT SENT: {}", failed.reason));
    }

    std::string operator()(const EquipmentEvent& event) const { return remark(event.text); }

private:
    std::string heading(std::string_view direction) const
    {
        return fmt::format("{}  {}  {}  {}", printed_time(m_entry.time), direction,
                           one_line(m_entry.site), frequency_name(m_entry.frequency_hz));
    }

    std::string number() const { return fmt::format("#{}", m_entry.number); }

    std::string remark(std::string_view text) const
    {
        return fmt::format("{}  {}  {}\n\n", heading("--"), number(), one_line(text));
    }

    const Entry& m_entry;
};

std::string_view state_of(const Incident& incident)
{
    if (incident.cancelled)
        return "cancelled";
    return incident.acknowledged ? "acknowledged" : "unacknowledged";
}

} // namespace

Json entry_json(const Entry& entry)
{
    Json json{{"number", entry.number},       {"id", entry.id.text()},
              {"time", iso_time(entry.time)}, {"event", key_of(entry.event)},
              {"site", entry.site},           {"frequency_hz", std::llround(entry.frequency_hz)}};
    json.update(std::visit([](const auto& event) { return details(event); }, entry.event));
    return json;
}

std::string print_entry(const Entry& entry)
{
    return std::visit(EntryPrinter(entry), entry.event);
}

Json incident_json(const Incident& incident)
{
    Json json{{"id", incident.id.text()},
              {"mmsi", incident.mmsi.empty() ? Json() : Json(incident.mmsi)},
              {"state", state_of(incident)},
              {"verified", incident.report.verified}};
    const Json report = call_json(incident.report);
    for (const char* key : {"nature", "position", "latitude_deg", "longitude_deg", "utc"})
        json[key] = report.value(key, Json());

    const auto& acknowledged = incident.acknowledged;
    json.update({{"opened", iso_time(incident.opened)},
                 {"last_heard", iso_time(incident.last_heard)},
                 {"sites", incident.sites},
                 {"frequency_hz", std::llround(incident.frequency_hz)},
                 {"alerts", incident.alerts},
                 {"relays_heard", incident.relays_heard},
                 {"relays_sent", incident.relays_sent},
                 {"acknowledged_by", acknowledged ? Json(acknowledged->by.text()) : Json()},
                 {"acknowledged_at", acknowledged ? Json(iso_time(acknowledged->time)) : Json()},
                 {"alerted_since_acknowledgement", incident.alerted_since_acknowledgement}});
    return json;
}

} // namespace dsc
