// SPDX-License-Identifier: GPL-3.0-or-later
// `dsc sitrep` and `dsc handover`: the two documents that an operator reads and signs.

#include "places.h"
#include "station_client.h"
#include "station_verbs.h"

#include <dsc/format/incident_format.h>
#include <dsc/format/operation_format.h>
#include <dsc/format/sitrep.h>
#include <dsc/format/text_file.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <iostream>

namespace dsc::cli {
namespace {

/// It lacks only what AIS and the other stations of a network would add.
Sitrep draft_from_logbook(const Config& config, const std::string& name)
{
    const Logbook logbook = logbook_of(config);
    const Incident incident = incident_named(name, logbook);
    Json view = incident_json(incident, directory_or_none(config));
    std::optional<std::string> fault;
    if (const auto place = coordinates_in(view))
        view["relative"] = Places::load(config.places, fault)
                               .with_sites(sites_of(config))
                               .relative_json(*place, incident.reference);
    return draft_sitrep(view, timeline_of(incident, logbook), config.name, now());
}

/// A station's own draft adds its revision to \p approval.
Sitrep draft_of(const StationCommand& command, const Config& config, Json& approval)
{
    if (command.has("file")) {
        const std::string& file = command.values.at("file");
        try {
            // UTF-32 takes four bytes for each.
            return Sitrep::parse(decode_legacy_text(read_file(file, 4 * Sitrep::max_bytes)));
        } catch (const std::exception& error) {
            throw std::runtime_error(fmt::format("{}: {}", file, error.what()));
        }
    }
    if (!running_station(config))
        return draft_from_logbook(config, command.values.at("subject"));
    const Json draft =
        StationClient(config).post(path_for("incidents/{}/sitreps/draft", command), Json::object());
    approval["revision"] = draft.at("revision");
    return Sitrep::parse(draft.at("text").get<std::string>());
}

} // namespace

void write_sitrep(const StationCommand& command)
{
    const Config config = command.config();
    Json approval = Json::object();
    Sitrep sitrep = draft_of(command, config, approval);
    for (const auto& [key, value] : command.values) {
        if (key == "to")
            sitrep.to = value;
        else if (key == "priority")
            sitrep.priority = named<Importance>(value);
        else if (std::ranges::count(Sitrep::form, key, &Sitrep::Item::key) != 0)
            sitrep.items[key] = value;
    }
    sitrep.is_short |= command.has("short");
    std::cout << sitrep.text() << std::flush;
    if (!command.has("approve"))
        return;
    if (!command.has("yes") && !is_confirmed("Approve this SITREP"))
        throw std::runtime_error("not confirmed, so nothing was logged");
    approval.update({{"operator", operator_name(command)}, {"text", sitrep.text()}});
    const Json entry =
        StationClient(config).post(path_for("incidents/{}/sitreps", command), approval);
    std::cerr << fmt::format("Logged as entry #{}.\n", entry["number"].get<std::int64_t>());
}

void hand_over(const StationCommand& command)
{
    const Config config = command.config();
    const StationClient client(config);
    const Json page = client.get("handover");
    std::cout << fmt::format("HANDOVER OF THE WATCH, {}, {}\n\n{}", config.name,
                             printed_time(parse_time(page.value("time", ""))),
                             page.value("page", ""))
              << std::flush;
    if (!command.has("sign"))
        return;
    if (!command.has("yes") && !is_confirmed("Take over the watch as " + operator_name(command)))
        throw std::runtime_error("not confirmed, so nothing was logged");
    Json body{{"operator", operator_name(command)}, {"revision", page.at("revision")}};
    for (const char* key : {"relieved", "text"})
        if (command.has(key))
            body[key] = command.values.at(key);
    std::cerr << fmt::format("Logged as entry #{}.\n",
                             client.post("handover", body)["number"].get<std::int64_t>());
}

} // namespace dsc::cli
