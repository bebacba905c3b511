#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

namespace SoapySDR {
class Device;
}

namespace dsc {

/// Finds our simulator as well as the system's drivers, with no environment set.
/// \throws std::invalid_argument if there is no such driver, and else std::runtime_error
std::shared_ptr<SoapySDR::Device> open_device(const std::string& arguments);

/// The settings that suit a kind of radio.
struct DriverDefaults {
    double sample_rate_hz;
    double tuning_offset_hz;
    std::optional<double> gain_db; ///< Empty leaves the driver's own.
    std::optional<double> transmit_gain_db = {};
    std::map<std::string, std::string> stream_arguments = {}; ///< For receiving.
};

DriverDefaults defaults_for(const SoapySDR::Device& device);

/// \throws std::invalid_argument if it is out of the device's range
void set_gain(SoapySDR::Device& device, int direction, double gain_db);

} // namespace dsc
