// SPDX-License-Identifier: GPL-3.0-or-later
#include <dsc/format/operation_format.h>

#include <dsc/format/field_text.h>
#include <dsc/format/rounding.h>
#include <dsc/format/text_file.h>
#include <dsc/station/geodesy.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace dsc {
namespace {

Json time_or_null(std::optional<Time> time)
{
    return time ? Json(iso_time(*time)) : Json();
}

/// Empty if its course is not known, or it is not under way.
std::optional<bool> is_closing(const Whereabouts& unit, Coordinates casualty)
{
    if (!unit.course_deg ||
        !arrival_time(unit.place, unit.time, unit.speed_kn.value_or(0), casualty))
        return std::nullopt;
    return std::abs(std::remainder(*unit.course_deg - bearing_deg(unit.place, casualty), 360)) < 90;
}

/// By the unit's own motion where AIS shows it coming, and otherwise on the operator's word.
std::optional<Time> eta_of(const ResponderSet& set, const std::optional<Whereabouts>& unit,
                           std::optional<Coordinates> casualty)
{
    if (set.state != ResponderState::alerted && set.state != ResponderState::proceeding)
        return std::nullopt;
    if (!unit || !casualty || is_closing(*unit, *casualty) == false)
        return set.eta;
    const auto reckoned =
        arrival_time(unit->place, unit->time, unit->speed_kn.value_or(0), *casualty);
    return reckoned && (unit->is_by_ais || !set.eta) ? reckoned : set.eta;
}

Json other_positions_json(const Incident& incident, std::optional<Coordinates> own,
                          const Directory& directory)
{
    Json list = Json::array();
    for (const Incident::ToldPosition& relayed : incident.other_positions()) {
        Json json{{"from", relayed.by},
                  {"own", relayed.by == incident.mmsi},
                  {"time", iso_time(relayed.time)},
                  {"position", relayed.text},
                  {"latitude_deg", relayed.place.latitude_deg},
                  {"longitude_deg", relayed.place.longitude_deg},
                  {"range_nm", own ? Json(rounded(range_nm(*own, relayed.place), 2)) : Json()},
                  {"bearing_deg", own ? Json(whole_bearing(*own, relayed.place)) : Json()}};
        directory.add_names(json);
        list.push_back(std::move(json));
    }
    return list;
}

} // namespace

std::optional<Coordinates> coordinates_in(const Json& object)
{
    const auto latitude = object.find("latitude_deg");
    const auto longitude = object.find("longitude_deg");
    if (latitude == object.end() || longitude == object.end() || !latitude->is_number() ||
        !longitude->is_number())
        return std::nullopt;
    return Coordinates{*latitude, *longitude};
}

Json responder_json(const Logged<ResponderSet>& responder, std::optional<Coordinates> casualty,
                    const std::optional<Whereabouts>& by_ais)
{
    const ResponderSet& set = responder.event;
    std::optional<Whereabouts> unit = by_ais;
    if (const Time time = set.positioned.value_or(responder.time);
        set.position && (!unit || time > unit->time))
        unit = {*set.position, time, false, set.speed_kn};
    const bool has_both = unit && casualty;
    return {{"unit", set.unit},
            {"name", set.name},
            {"mmsi", or_null(set.mmsi)},
            {"kind", key_of(set.kind)},
            {"task", set.task},
            {"state", key_of(set.state)},
            {"coordinator", set.is_coordinator},
            {"updated", iso_time(responder.time)},
            {"latitude_deg", unit ? Json(unit->place.latitude_deg) : Json()},
            {"longitude_deg", unit ? Json(unit->place.longitude_deg) : Json()},
            {"reported", unit ? Json(iso_time(unit->time)) : Json()},
            {"by_ais", unit && unit->is_by_ais},
            {"speed_kn", or_null(unit ? unit->speed_kn : set.speed_kn)},
            {"course_deg", unit ? or_null(unit->course_deg) : Json()},
            {"range_nm", has_both ? Json(rounded(range_nm(unit->place, *casualty), 2)) : Json()},
            {"bearing_deg", has_both ? Json(whole_bearing(unit->place, *casualty)) : Json()},
            {"closing", has_both ? or_null(is_closing(*unit, *casualty)) : Json()},
            {"eta", time_or_null(eta_of(set, unit, casualty))}};
}

void add_operation(Json& json, const Incident& incident, const Directory& directory)
{
    const Operation& operation = incident.operation;
    const auto place = coordinates_in(json);
    Json responders = Json::array();
    Json coordinator;
    for (const auto& responder : operation.responders) {
        responders.push_back(responder_json(responder, place));
        if (responder.event.is_coordinator)
            coordinator = responder.event.name;
    }
    Json notes = Json::array();
    for (const auto& [note, time] : operation.notes)
        notes.push_back({{"time", iso_time(time)},
                         {"operator", note.operator_name},
                         {"text", note.text},
                         {"correction", note.corrects.has_value()}});
    const PersonsCounted count = operation.persons ? operation.persons->event : PersonsCounted{};
    // An operator's count outranks a call's.
    if (const auto on_board = count.on_board ? count.on_board : incident.persons_sent)
        json["persons_on_board"] = *on_board;
    json["persons_rescued"] = or_null(count.rescued);
    json["persons_missing"] = or_null(count.missing);
    json["responders"] = std::move(responders);
    json["coordinator"] = std::move(coordinator);
    json["latest_notes"] = std::move(notes);
    json["sitreps"] = operation.sitreps;
    json["last_sitrep"] = time_or_null(operation.last_sitrep);
    json["remark"] = operation.remark.empty() ? Json() : Json(operation.remark);
    json["position_is_own"] = incident.has_own_position();
    json["other_positions"] = other_positions_json(incident, place, directory);
}

std::string responder_text(const Json& responder)
{
    std::string text =
        fmt::format("{}, {}", responder.value("name", ""), in_words(responder.value("state", "")));
    if (const Json& miles = responder.at("range_nm"); miles.is_number())
        text += fmt::format(", {:.1f} NM off, casualty bears {:03}°", miles.get<double>(),
                            responder.value("bearing_deg", 0));
    if (responder.at("closing") == false && responder.at("state") == "proceeding")
        text += ", NOT CLOSING";
    if (const Json& eta = responder.at("eta"); eta.is_string())
        text += fmt::format(", ETA {} UTC", time_of_day(parse_time(eta.get<std::string>())));
    if (const std::string task = responder.value("task", ""); !task.empty())
        text += ": " + task;
    return one_line(text);
}

std::string persons_text(const Json& incident)
{
    std::vector<std::string> parts;
    for (const std::string key : {"on_board", "rescued", "missing"})
        if (const Json count = incident.value("persons_" + key, Json()); count.is_number())
            parts.push_back(fmt::format("{} {}", count.get<int>(), in_words(key)));
    return fmt::to_string(fmt::join(parts, ", "));
}

std::string other_position_text(const Json& other)
{
    const Json& miles = other.at("range_nm");
    return fmt::format(
        "{} {} gives {}{}", other.value("own", false) ? "The last call from" : "A relay from",
        trimmed(other.value("from", "") + ' ' + other.value("from_name", "")),
        other.value("position", ""),
        miles.is_number() ? fmt::format(", {:.1f} NM away", miles.get<double>()) : "");
}

} // namespace dsc
