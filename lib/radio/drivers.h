// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "address.h"

#include <memory>

namespace SoapySDR {
class Device;
}

namespace dsc {

/// A device that has been looked for, and is not yet open.
struct LocatedDevice {
    DeviceAddress address; ///< Its keys include all that the driver found.
    std::string identity;  ///< The same for every address that leads to it.
};

/// Finds our simulator as well as the system's drivers, with no environment set.
/// \throws std::invalid_argument if there is no such driver
LocatedDevice locate_device(const DeviceAddress& address);

/// \throws std::invalid_argument if trying again is no use, and else std::runtime_error
std::shared_ptr<SoapySDR::Device> open_device(const DeviceAddress& located);

} // namespace dsc
