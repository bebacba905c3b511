// Writes a first configuration.

#include "station_verbs.h"

#include <dsc/format/text_file.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <iostream>

namespace dsc::cli {
namespace {

namespace fs = std::filesystem;

// Where the packaged service looks, and the one place where it may write.
const fs::path service_folder = "/etc/gr-dsc";
constexpr const char* service_data_dir = "/var/lib/gr-dsc";

std::string first_radio()
{
    const std::vector<FoundRadio> radios = find_radios();
    if (radios.empty())
        throw std::runtime_error(
            "no radio was found: plug one in and stop any program that uses it, "
            "or try the simulator with --device driver=dscsim");
    for (const FoundRadio& radio : radios)
        std::cerr << (&radio == &radios.front() ? "Using " : "Also found ") << one_line(radio.label)
                  << '\n';
    return radios.front().device;
}

} // namespace

void init_station(const StationCommand& command)
{
    const fs::path file = command.config_file.empty() ? "station.toml" : command.config_file;
    if (exists(file))
        throw std::runtime_error(fmt::format("{} exists, and is left alone", file.string()));
    const auto given = [&](const char* key, const std::string& otherwise) {
        const std::string text = command.has(key) ? trimmed(command.values.at(key)) : otherwise;
        if (text.empty() || one_line(text) != text)
            throw std::runtime_error(fmt::format("--{} must be one line, and not empty", key));
        return json_line(text); // which is a TOML string too
    };
    const Mmsi mmsi = command.has("mmsi") ? Mmsi(command.values.at("mmsi")) : Mmsi();
    const std::string text = fmt::format(
        R"([station]
mmsi = "{}"  # transmitting needs the station's own
name = {}
data_dir = "{}"

[console]
listen = "127.0.0.1:8070"

[[radio]]
site = {}
device = {}
ppm = 0  # dsc doctor estimates this from the calls heard
# position = "59 47N 021 22E"
# transmit = true  # only with a licence
)",
        mmsi.text(), given("name", "Coast station"),
        absolute(file).parent_path().lexically_normal() == service_folder ? service_data_dir
                                                                          : "data",
        given("site", "Home"), given("device", command.has("device") ? "" : first_radio()));
    if (!(std::ofstream(file) << text).flush())
        throw std::runtime_error(fmt::format("{}: {}", file.string(), last_system_error()));
    std::cout << fmt::format(
        "Wrote {0}. To keep watch on channel 70:\n\n    dsc-station --config {0}\n", file.string());
}

} // namespace dsc::cli
