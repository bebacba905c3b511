// SPDX-License-Identifier: GPL-3.0-or-later
#include "incident_views.h"

#include <dsc/format/incident_format.h>
#include <dsc/format/operation_format.h>
#include <dsc/format/rounding.h>

#include <nlohmann/json.hpp>

namespace dsc::api {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t vessels_shown = 10;
constexpr auto view_life = 2s;
constexpr auto refreshing_time = 3ms;

/// An old report still says where it was, but not where it is going.
std::optional<Whereabouts> whereabouts_of(const Vessels::Vessel* vessel)
{
    if (vessel == nullptr || !vessel->position)
        return std::nullopt;
    if (vessel->positioned + Vessels::present_for <= now())
        return Whereabouts{*vessel->position, vessel->positioned, true};
    return Whereabouts{*vessel->position, vessel->positioned, true, vessel->speed_kn,
                       vessel->course_deg};
}

} // namespace

Json vessel_json(const Vessels::Vessel& vessel, const Directory& directory,
                 std::optional<Coordinates> from)
{
    Json json{{"mmsi", vessel.mmsi},
              {"name", vessel.listing.name.empty() ? Json() : Json(vessel.listing.name)},
              {"latitude_deg", vessel.position->latitude_deg},
              {"longitude_deg", vessel.position->longitude_deg},
              {"reported", iso_time(vessel.positioned)},
              {"speed_kn", or_null(vessel.speed_kn)},
              {"course_deg", or_null(vessel.course_deg)}};
    directory.add_names(json);
    if (from)
        json["range_nm"] = rounded(range_nm(*from, *vessel.position), 2);
    return json;
}

IncidentViewer::IncidentViewer(const Station& station)
    : m_station(station), m_places(station.places())
{
    for (const Incident& incident : station.journal().incidents().all())
        if (!incident.closed && !incident.cancelled)
            m_in_distress.insert(incident.mmsi);
}

Json IncidentViewer::view(const Incident& whole) const
{
    Json json = incident_json(whole, m_station.journal().directory());
    const auto place = coordinates_in(json);
    json["relative"] = place ? m_places.relative_json(*place, whole.reference) : Json();
    const Time due = whole.operation.sitrep_due(m_station.config().sitrep_period);
    json["sitrep_due"] =
        whole.closed || whole.cancelled || due == Time::max() ? Json() : Json(iso_time(due));
    if (!m_station.config().ais.empty() && !whole.closed)
        add_ais(json, whole);
    return json;
}

void IncidentViewer::add_ais(Json& json, const Incident& incident) const
{
    const Directory& directory = m_station.journal().directory();
    const Vessels& vessels = m_station.vessels();
    std::optional<Coordinates> place = coordinates_in(json);
    Json last;
    if (const Vessels::Vessel* casualty = vessels.find(incident.mmsi)) {
        const auto& [name, call_sign] = casualty->listing;
        if (!name.empty() && json.value("name", Json()) == json["name_sent"])
            json["name"] = name;
        if (!call_sign.empty())
            json["call_sign"] = call_sign;
        directory.add_names(json); // which outrank those of AIS
        if (casualty->position)
            last = vessel_json(*casualty, directory);
        place = place ? place : casualty->position;
    }

    Json nearest = Json::array();
    if (place) {
        // One that has cancelled its alert is still no help to itself.
        auto found = vessels.nearest_help(*place, m_in_distress, vessels_shown + 1, now());
        std::erase(found, vessels.find(incident.mmsi));
        found.resize(std::min(found.size(), vessels_shown));
        for (const Vessels::Vessel* vessel : found)
            nearest.push_back(vessel_json(*vessel, directory, place));
    }
    json["ais"] = {{"last", std::move(last)}, {"nearest", std::move(nearest)}};

    for (std::size_t index = 0; const auto& responder : incident.operation.responders)
        json["responders"][index++] = responder_json(
            responder, place, whereabouts_of(vessels.find(responder.event.mmsi.value_or(""))));
}

Json incident_view(const Station& station, const Incident& given)
{
    const Incidents& incidents = station.journal().incidents();
    const Incident* current = incidents.containing(given.id);
    return IncidentViewer(station).view(current != nullptr ? incidents.whole_of(*current) : given);
}

Json open_incidents_json(const Station& station)
{
    Json list = Json::array();
    const IncidentViewer viewer(station);
    const Incidents& incidents = station.journal().incidents();
    for (const Incident* incident : incidents.open())
        list.push_back(viewer.view(incidents.whole_of(*incident)));
    return list;
}

IncidentTexts::Shown IncidentTexts::show(const IncidentViewer& viewer, Incident whole)
{
    Json view = viewer.view(whole);
    Shown shown{std::move(whole), json_line(view), Clock::now(), {}};
    for (const Json& vessel : view["ais"]["nearest"])
        shown.offered_help.insert(vessel.at("mmsi"));
    return shown;
}

std::string IncidentTexts::current(const Station& station)
{
    const IncidentViewer viewer(station);
    const auto is_in_distress = [&](const std::string& mmsi) {
        return viewer.in_distress().contains(mmsi);
    };
    const Incidents& incidents = station.journal().incidents();
    std::map<EntryId, Shown> before = std::exchange(m_shown, {});
    std::string list;
    for (const Incident* open : incidents.open()) {
        Incident whole = incidents.whole_of(*open);
        auto kept = before.extract(open->id);
        if (kept && kept.mapped().incident == whole &&
            std::ranges::none_of(kept.mapped().offered_help, is_in_distress))
            m_shown.insert(std::move(kept));
        else
            m_shown.emplace(open->id, show(viewer, std::move(whole)));
        list.append(list.empty() ? "" : ",").append(m_shown.at(open->id).text);
    }
    return '[' + list + ']';
}

bool IncidentTexts::refresh(const Station& station)
{
    const Instant began = Clock::now();
    std::optional<IncidentViewer> viewer;
    bool has_changed = false;
    while (!m_shown.empty() && Clock::now() < began + refreshing_time) {
        Shown& oldest = std::ranges::min_element(m_shown, {}, [](const auto& each) {
                            return each.second.made;
                        })->second;
        if (began < oldest.made + view_life)
            break;
        if (!viewer)
            viewer.emplace(station);
        Shown fresh = show(*viewer, oldest.incident);
        has_changed |= fresh.text != oldest.text;
        oldest = std::move(fresh);
    }
    return has_changed;
}

} // namespace dsc::api
