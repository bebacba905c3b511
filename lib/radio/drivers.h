#pragma once

#include <memory>
#include <optional>
#include <string>

namespace SoapySDR {
class Device;
}

namespace dsc {

/// Finds our simulator as well as the system's drivers, with no environment set.
/// \throws std::exception if there is no such driver or device
std::shared_ptr<SoapySDR::Device> open_device(const std::string& arguments);

/// The settings that suit a kind of radio.
struct DriverDefaults {
    double sample_rate_hz;
    double tuning_offset_hz;
    std::optional<double> gain_db; ///< Empty leaves the driver's own.
};

DriverDefaults defaults_for(const SoapySDR::Device& device);

} // namespace dsc
