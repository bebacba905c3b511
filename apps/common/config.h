#pragma once

#include "endpoint.h"

#include <dsc/format/directory.h>
#include <dsc/protocol/identity.h>
#include <dsc/radio/radio.h>

#include <filesystem>

namespace dsc {

struct RadioConfig {
    std::string site;
    RadioSettings settings;
    bool receive = true;

    /// In hertz. If this is not given, they are channels 16 and 14 as far as the radio covers them.
    std::optional<std::vector<double>> voice_channels = {};
};

/// Where the printout goes besides its daily file. At most one of these is set.
struct PrinterConfig {
    std::filesystem::path device;
    std::vector<std::string> command;
};

/// A station's configuration file. docs/station.md describes each key.
struct Config {
    Mmsi mmsi;
    std::string name;
    std::filesystem::path folder;    ///< Of the file itself, and absolute.
    std::filesystem::path data_dir;  ///< Absolute.
    std::filesystem::path directory; ///< Absolute. Empty if there is none.
    bool answer_test_calls = false;
    std::chrono::duration<double> escalate_after{60};
    std::int64_t recording_budget_bytes = 0;
    PrinterConfig printer;
    Endpoint listen{"127.0.0.1", 8070};
    std::vector<RadioConfig> radios;
};

/// \throws std::runtime_error with one line that names the file, the line and the key
Config load_config(const std::filesystem::path& file);

/// The directory that \p config names, or an empty one. \throws std::runtime_error
Directory directory_of(const Config& config);

/// The same, but one that cannot be read gets only a warning: names are a help, not a need.
Directory directory_or_none(const Config& config);

} // namespace dsc
