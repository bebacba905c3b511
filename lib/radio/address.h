#pragma once

#include <SoapySDR/Types.hpp>

#include <cstdint>

namespace dsc {

/// A radio's `device`, taken apart.
struct DeviceAddress {
    enum class Scheme { soapy, rtl_tcp, udp, alsa };

    Scheme scheme = Scheme::soapy;
    std::string name = {}; ///< The driver, the host or the sound card.
    std::uint16_t port = 0;
    SoapySDR::Kwargs keys = {};

    /// \throws std::invalid_argument
    static DeviceAddress parse(const std::string& device);

    bool is_driver(std::string_view driver) const
    {
        return scheme == Scheme::soapy && name == driver;
    }
    bool is_audio() const { return scheme == Scheme::udp || scheme == Scheme::alsa; }

    bool operator==(const DeviceAddress&) const = default;
};

} // namespace dsc
