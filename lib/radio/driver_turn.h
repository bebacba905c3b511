// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>
#include <string>

namespace dsc {

/// While this lives, no other thread finds, opens or closes a device of the same driver. Drivers
/// such as SoapyHackRF keep their lists of devices without a lock, and open every device to list
/// it.
///
/// A turn lapses after two seconds, so that one device that hangs does not keep the others shut.
class DriverTurn {
public:
    explicit DriverTurn(std::string driver);
    ~DriverTurn();
    DriverTurn(const DriverTurn&) = delete;
    DriverTurn& operator=(const DriverTurn&) = delete;

private:
    std::string m_driver;
    std::chrono::steady_clock::time_point m_lapses_at;
};

} // namespace dsc
