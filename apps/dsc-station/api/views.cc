#include "views.h"

#include "../network/network.h"

#include <dsc/format/call_json.h>
#include <dsc/format/entry_format.h>
#include <dsc/format/incident_format.h>

#include <nlohmann/json.hpp>

namespace dsc::api {
namespace {

constexpr std::size_t vessels_shown = 10;

Json last_of(const auto& items, std::size_t limit, auto show)
{
    Json list = Json::array();
    for (auto each = std::prev(items.end(), std::min(items.size(), limit)); each != items.end();
         ++each)
        list.push_back(show(*each));
    return list;
}

Json exchange_json(const Exchange& exchange, const Directory& directory)
{
    Json call = entry_json(exchange.entry, directory);
    call["repeats"] = exchange.repeats;
    return call;
}

Json radio_json(RadioReport radio, const std::string& station, bool reachable, bool granted)
{
    // What a quiet site last said of its channel no longer holds.
    if (!reachable) {
        radio.working = radio.channel_busy = false;
        radio.level_dbfs = radio.noise_dbfs = std::nullopt;
        radio.spectrum_dbfs.clear();
    }
    Json json = radio.json();
    json.update({{"station", station}, {"reachable", reachable}, {"granted", granted}});
    return json;
}

Json vessel_json(const Vessels::Vessel& vessel, const Directory& directory)
{
    Json json{{"mmsi", vessel.mmsi},
              {"name", vessel.listing.name.empty() ? Json() : Json(vessel.listing.name)},
              {"latitude_deg", vessel.position->latitude_deg},
              {"longitude_deg", vessel.position->longitude_deg},
              {"reported", iso_time(vessel.positioned)}};
    directory.add_names(json);
    return json;
}

Json voice_json(const Station& station)
{
    return last_of(station.voice().radios(), SIZE_MAX, [&](const VoiceRadio& radio) {
        Json json = radio.report.json();
        json.update({{"station", radio.station.empty() ? station.config().name : radio.station},
                     {"working", radio.works()},
                     {"granted", radio.is_granted}});
        return json;
    });
}

Json network_json(const Network& network)
{
    Json stations = Json::array();
    for (const auto& [name, member] : network.roster().members())
        stations.push_back({{"name", name},
                            {"role", member.latest.is_centre ? "centre" : "site"},
                            {"reachable", member.is_present()}});
    return {{"connected", !network.link_fault()},
            {"caught_up", network.has_caught_up()},
            {"role", network.config().is_centre ? "centre" : "site"},
            {"stations", stations},
            {"groups", network.config().groups}};
}

} // namespace

Json status_json(const Station& station)
{
    const Config& config = station.config();
    const Network* network = station.network();
    Json radios = Json::array();
    for (const RadioReport& radio : station.radio_reports())
        radios.push_back(radio_json(radio, config.name, true, true));
    if (network != nullptr)
        for (const auto& [name, member] : network->roster().members())
            for (const RadioReport& radio : member.latest.radios)
                radios.push_back(
                    radio_json(radio, name, member.is_present(), network->is_granted(name)));
    Json alarms = Json::array();
    for (const auto& alarm : station.alarm_board().standing())
        alarms.push_back(entry_json(alarm.second));
    return {{"name", config.name},
            {"voice_name", config.voice_name},
            {"mmsi", config.mmsi.text()},
            {"time", iso_time(now())},
            {"exercise", station.is_exercise()},
            {"watching", station.is_keeping_watch()},
            {"radios", radios},
            {"voice", voice_json(station)},
            {"broadcasts", broadcasts_json(station)},
            {"alarms", alarms},
            {"feeds", feeds_json(station)},
            {"network", network != nullptr ? network_json(*network) : Json()},
            {"pending_orders", station.pending_orders()},
            {"unwritten_entries", station.journal().held()}};
}

Json broadcasts_json(const Station& station)
{
    const Broadcaster& broadcaster = station.broadcaster();
    return last_of(broadcaster.current(), SIZE_MAX, [&](const Broadcasts::Broadcast& broadcast) {
        const BroadcastApproved& details = broadcast.details();
        Json sites = Json::array();
        for (const std::string& site : details.sites) {
            const auto due = broadcast.due_at(site);
            sites.push_back(
                {{"site", site},
                 {"due", due ? Json(iso_time(*due)) : Json()},
                 {"progress", or_null(broadcaster.progress_of(broadcast.approval.id, site))}});
        }
        return Json{{"id", broadcast.approval.id.text()},
                    {"number", broadcast.approval.number},
                    {"station", broadcast.approval.station},
                    {"operator", details.operator_name},
                    {"subject", details.subject},
                    {"priority", key_of(details.priority)},
                    {"channel", details.channel},
                    {"schedule", schedule_text(details)},
                    {"sites", sites}};
    });
}

Json feeds_json(const Station& station)
{
    return last_of(station.feed_states(), SIZE_MAX, [](const FeedState& feed) -> Json {
        return {{"name", feed.name},
                {"working", !feed.fault},
                {"messages", feed.messages},
                {"waiting", feed.waiting},
                {"dropped", feed.dropped}};
    });
}

Json incident_view(const Station& station, const Incident& given)
{
    const Incidents& incidents = station.journal().incidents();
    const Incident* current = incidents.containing(given.id);
    const Incident incident = current != nullptr ? incidents.whole_of(*current) : given;
    const Directory& directory = station.journal().directory();
    Json json = incident_json(incident, directory);
    if (station.config().ais.empty() || incident.closed)
        return json;
    const Vessels::Vessel* casualty = station.vessels().find(incident.mmsi);
    if (casualty != nullptr && !json.contains("name") && !casualty->listing.name.empty())
        json["name"] = casualty->listing.name;
    if (casualty != nullptr && !json.contains("call_sign") && !casualty->listing.call_sign.empty())
        json["call_sign"] = casualty->listing.call_sign;

    std::optional<Coordinates> place = casualty != nullptr ? casualty->position : std::nullopt;
    json["ais"] = {{"last", place ? vessel_json(*casualty, directory) : Json()},
                   {"nearest", Json::array()}};
    if (json["latitude_deg"].is_number())
        place = {json["latitude_deg"], json["longitude_deg"]};
    if (place)
        for (const Vessels::Vessel* vessel :
             station.vessels().nearest(*place, incident.mmsi, vessels_shown, now()))
            json["ais"]["nearest"].emplace_back(vessel_json(*vessel, directory))["range_nm"] =
                std::round(100 * range_nm(*place, *vessel->position)) / 100;
    return json;
}

Json open_incidents_json(const Station& station)
{
    Json list = Json::array();
    const Incidents& incidents = station.journal().incidents();
    for (const Incident& incident : incidents.all())
        if (!incident.closed && &incidents.head_of(incident) == &incident)
            list.push_back(incident_view(station, incident));
    return list;
}

Json sounding_json(const Journal& journal)
{
    return last_of(journal.alarms().sounding(), SIZE_MAX, [&](const Alarm& alarm) {
        Json entry = entry_json(alarm.entry, journal.directory());
        if (const Incident* incident = journal.incidents().containing(alarm.entry.id))
            entry["incident"] = journal.incidents().head_of(*incident).id.text();
        return Json{{"sound", key_of(alarm.sound)}, {"number", alarm.number}, {"entry", entry}};
    });
}

Json receptions_json(const std::vector<Reception>& receptions)
{
    return last_of(receptions, SIZE_MAX,
                   [](const Reception& each) { return reception_json(each); });
}

Json waiting_json(const Journal& journal, std::size_t limit)
{
    return last_of(journal.exchanges().waiting(), limit, [&](const Exchange& exchange) {
        Json call = exchange_json(exchange, journal.directory());
        call["receptions"] = receptions_json(exchange.receptions);
        return call;
    });
}

Json sent_json(const Journal& journal, std::size_t limit)
{
    return last_of(journal.exchanges().sent(), limit, [&](const Exchange& exchange) {
        Json call = exchange_json(exchange, journal.directory());
        call["answer"] =
            exchange.answer ? entry_json(*exchange.answer, journal.directory()) : Json();
        return call;
    });
}

Json transmissions_json(const Journal& journal, std::size_t limit)
{
    return last_of(journal.transmissions().all(), limit, [&](const Transmission& each) {
        Json order = entry_json(each.order, journal.directory());
        if (const Incident* incident = journal.incidents().containing(each.order.id))
            order["incident"] = journal.incidents().head_of(*incident).id.text();
        const auto* failed = each.result ? std::get_if<CallFailed>(&each.result->event) : nullptr;
        order.update({{"state", key_of(each.state())},
                      {"reason", failed != nullptr ? Json(failed->reason) : Json()},
                      {"confirmed_by", journal.transmissions().confirmations_of(each)}});
        return order;
    });
}

} // namespace dsc::api
