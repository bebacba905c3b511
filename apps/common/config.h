#pragma once

#include "endpoint.h"

#include <dsc/protocol/identity.h>
#include <dsc/radio/radio.h>

#include <filesystem>

namespace dsc {

struct RadioConfig {
    std::string site;
    RadioSettings settings;
};

/// A station's configuration file. docs/station.md describes each key.
struct Config {
    Mmsi mmsi;
    std::string name;
    std::filesystem::path folder;   ///< Of the file itself, and absolute.
    std::filesystem::path data_dir; ///< Absolute.
    Endpoint listen{"127.0.0.1", 8070};
    std::vector<RadioConfig> radios;
};

/// \throws std::runtime_error with one line that names the file, the line and the key
Config load_config(const std::filesystem::path& file);

} // namespace dsc
