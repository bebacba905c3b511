// The verbs with which an operator works a station.

#include "data_folder.h"
#include "program.h"
#include "station_client.h"
#include "verbs.h"

#include <dsc/format/call_json.h>
#include <dsc/format/entry_format.h>
#include <dsc/format/printout.h>
#include <dsc/format/text_file.h>
#include <dsc/logbook/logbook.h>
#include <dsc/protocol/vocabulary.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <pwd.h>
#include <unistd.h>

#include <iostream>

namespace dsc::cli {
namespace {

Config config_of(const StationOptions& options)
{
    if (options.config_file.empty())
        throw std::runtime_error("name the station with --config FILE");
    return load_config(options.config_file);
}

std::string operator_name()
{
    const passwd* user = getpwuid(geteuid());
    return user != nullptr ? user->pw_name : fmt::format("user {}", geteuid());
}

std::string text_or_unknown(const Json& value)
{
    return value.is_string() ? value.get<std::string>() : "unknown";
}

std::string incident_state(const Json& incident)
{
    std::string state = incident["state"];
    if (state == "unacknowledged")
        state = "NOT ACKNOWLEDGED";
    if (state == "cancelled")
        state = "CANCELLED BY THE CASUALTY";
    if (state == "acknowledged")
        state += " by " + incident["acknowledged_by"].get<std::string>();
    if (incident["alerted_since_acknowledgement"])
        state += ", BUT HAS ALERTED AGAIN";
    if (incident["relays_sent"] != 0)
        state += ", relayed";
    if (!incident["verified"])
        state += ", UNVERIFIED";
    return state;
}

std::string place_of(const Json& incident)
{
    std::string place = text_or_unknown(incident["position"]);
    if (incident["latitude_deg"].is_number())
        place += fmt::format(" ({:.5f}, {:.5f})", incident["latitude_deg"].get<double>(),
                             incident["longitude_deg"].get<double>());
    if (incident["utc"].is_string())
        place += fmt::format(" at {} UTC", incident["utc"].get<std::string>());
    return place;
}

std::string counted(int count, std::string_view noun)
{
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string print_incident(const Json& incident)
{
    std::string nature = text_or_unknown(incident["nature"]);
    std::ranges::replace(nature, '_', ' ');
    return fmt::format(
        "{}  {}\n"
        "    Nature:    {}\n"
        "    Position:  {}\n"
        "    Heard:     {} and {}, on {} at {}\n"
        "    Times:     first {}, last {}\n"
        "    Incident:  {}\n",
        text_or_unknown(incident["mmsi"]), incident_state(incident), nature, place_of(incident),
        counted(incident["alerts"], "alert"), counted(incident["relays_heard"], "relay"),
        frequency_name(incident["frequency_hz"]),
        fmt::join(incident["sites"].get<std::vector<std::string>>(), ", "),
        incident["opened"].get<std::string>(), incident["last_heard"].get<std::string>(),
        incident["id"].get<std::string>());
}

std::string from_where(const Json& json)
{
    return fmt::format("from {} on {}", json["site"].get<std::string>(),
                       frequency_name(json["frequency_hz"]));
}

bool confirmed(const Json& draft)
{
    std::cerr << print_incident(draft["incident"]) << '\n'
              << print_fields(call_from_json(draft["call"], band_at(draft["frequency_hz"])))
              << "\nTransmit this " << from_where(draft) << "? [y/N] ";
    std::string reply;
    if (!std::getline(std::cin, reply))
        std::cerr << '\n';
    reply = as_key(trimmed(reply));
    return reply == "y" || reply == "yes";
}

} // namespace

int incidents(const StationOptions& options)
{
    const Json list = StationClient(config_of(options)).get("incidents")["incidents"];
    for (const Json& incident : list)
        std::cout << (options.json ? json_line(incident) : print_incident(incident)) << '\n';
    if (list.empty() && !options.json)
        std::cerr << "No incidents.\n";
    return EXIT_SUCCESS;
}

int log(const StationOptions& options)
{
    // Straight from the file, which can be read while the station writes and after it has stopped.
    const std::filesystem::path file = DataFolder(config_of(options).data_dir).logbook();
    if (!exists(file))
        throw std::runtime_error(
            fmt::format("{}: there is no logbook: the station has not yet run", file.string()));
    Logbook(file, Logbook::Access::read).read([&](const Entry& entry) {
        std::cout << (options.json ? json_line(entry_json(entry)) + '\n' : print_entry(entry));
    });
    return EXIT_SUCCESS;
}

int answer(const StationOptions& station, std::string_view action, const AnswerOptions& options)
{
    // It goes into a path, so it may hold only what an MMSI or an incident's id does.
    if (options.casualty.empty() ||
        options.casualty.find_first_not_of("0123456789abcdef-") != std::string::npos)
        throw std::runtime_error(
            fmt::format("\"{}\" is neither an MMSI nor an incident's id", options.casualty));
    const StationClient client(config_of(station));
    const std::string path = fmt::format("incidents/{}/{}", options.casualty, action);

    Json order = Json::object();
    if (options.site)
        order["site"] = *options.site;
    const Json draft = client.post(path + "/draft", order);
    // The operator may know better than a cancellation, so it does not stand in the way.
    if (draft["incident"]["state"] == "cancelled")
        complain("warning: the casualty has cancelled this alert");
    if (!options.yes) {
        if (!confirmed(draft))
            throw std::runtime_error("not confirmed, so nothing was sent");
        // The station refuses to send anything but what was read back.
        order = {{"site", draft["site"]}, {"call", draft["call"]}};
    }
    order["operator"] = operator_name();
    const Json sent = client.post(path, order);
    std::cout << fmt::format("Sent {} for {} {}, as entry #{}.\n", sent["kind"].get<std::string>(),
                             text_or_unknown(sent["casualty"]), from_where(sent),
                             sent["number"].get<std::int64_t>());
    return EXIT_SUCCESS;
}

} // namespace dsc::cli
