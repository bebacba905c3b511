#pragma once

#include <dsc/protocol/position.h>
#include <dsc/radio/tuning.h>
#include <dsc/service/service.h>

#include <array>

namespace dsc {

/// One service on one channel.
struct Watch {
    const Service* service;
    double frequency_hz;

    /// "voice on 156.8 MHz"
    std::string name() const;

    bool operator==(const Watch&) const = default;
};

struct RadioConfig {
    std::string site;
    RadioSettings settings;
    bool receive = true;

    /// As they are listed. For a radio that lists none, DSC on its frequency.
    std::vector<Watch> watches = {};

    /// In hertz: the voice channels beside a radio that lists no watches, as far as it covers them.
    std::vector<double> voice_channels = {};

    std::optional<Coordinates> position = {};

    /// The sites that a ship can hear together with this one. If this is not given, all of them.
    std::optional<std::vector<std::string>> overlaps = {};

    /// The branches of its flowgraph: `watches`, and then those that they imply.
    std::vector<Watch> watches_at(const RadioTuning& tuning) const;

    /// The watch whose selector feeds \p watch. A companion is a part of the watch that implies it,
    /// and shares its selector.
    Watch selected_by(const Watch& watch) const;

    /// The watch on which it may transmit at \p frequency_hz, or null.
    const Watch* sender_on(double frequency_hz) const;
};

inline constexpr auto radio_keys = std::to_array<std::string_view>(
    {"site", "device", "frequency_hz", "transmit", "sample_rate_hz", "tuning_offset_hz", "gain_db",
     "ppm", "transmit_gain_db", "receive", "voice_channels", "position", "overlaps",
     "upconverter_hz", "watch"});

class Section;
RadioConfig read_radio(const Section& radio, const std::string& site);

} // namespace dsc
