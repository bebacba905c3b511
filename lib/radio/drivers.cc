// SPDX-License-Identifier: GPL-3.0-or-later
#include "drivers.h"

#include "driver_turn.h"
#include "sources.h"

#include <dsc/radio/radio.h>

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Logger.hpp>
#include <SoapySDR/Modules.hpp>
#include <SoapySDR/Registry.hpp>
#include <SoapySDR/Version.hpp>
#include <dlfcn.h>
#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <mutex>

namespace dsc {
namespace {

void log_from_driver(SoapySDRLogLevel level, const char* message)
{
    spdlog::log(level <= SOAPY_SDR_WARNING ? spdlog::level::warn : spdlog::level::debug, "{}",
                message);
}

void load_drivers()
{
    SoapySDR::registerLogHandler(log_from_driver);
    // Loading one module by hand turns off the automatic loading of the rest, so they come first.
    SoapySDR::loadModules();
    if (SoapySDR::Registry::listMakeFunctions().contains("dscsim"))
        return;
    // The simulator lies beside this library, in the build tree and under any prefix.
    Dl_info library{};
    if (dladdr(reinterpret_cast<void*>(&load_drivers), &library) == 0)
        return;
    const auto folder = std::filesystem::path(library.dli_fname).parent_path() / "SoapySDR" /
                        ("modules" + SoapySDR::getABIVersion());
    for (const std::string& module : SoapySDR::listModules(folder))
        SoapySDR::loadModule(module);
}

void load_drivers_once()
{
    static std::once_flag loaded;
    std::call_once(loaded, load_drivers);
}

} // namespace

std::vector<FoundRadio> find_radios()
{
    load_drivers_once();
    std::vector<FoundRadio> radios;
    for (const auto& [driver, find] : SoapySDR::Registry::listFindFunctions()) {
        // These would ask the network, or are no radio.
        if (std::ranges::count(std::array<std::string_view, 7>{"remote", "uhd", "redpitaya",
                                                               "rfspace", "audio", "dscsim",
                                                               "null"},
                               driver) != 0)
            continue;
        const DriverTurn turn(driver);
        for (SoapySDR::Kwargs found : SoapySDR::Device::enumerate({{"driver", driver}}))
            radios.push_back(
                {"driver=" + driver + (found["serial"].empty() ? "" : ",serial=" + found["serial"]),
                 found["label"], found["product"]});
    }
    return radios;
}

// SoapySDR::Device::make() would do the next two. But it keeps one object for each device while
// anyone holds it, so it would hand out a hung driver again, even after the device is plugged in
// anew.

LocatedDevice locate_device(const DeviceAddress& address)
{
    if (address.scheme != DeviceAddress::Scheme::soapy)
        return {address, fmt::format("{} {} {}", static_cast<int>(address.scheme), address.name,
                                     address.port)};
    load_drivers_once();

    // Without a driver, SoapySDR would search the network too and open whatever answered first.
    auto drivers = SoapySDR::Registry::listFindFunctions();
    drivers.erase("null");
    if (!drivers.contains(address.name)) {
        std::vector<std::string> names;
        for (const auto& driver : drivers)
            names.push_back(driver.first);
        throw std::invalid_argument(
            fmt::format("driver= must name an installed driver: {}", fmt::join(names, ", ")));
    }
    SoapySDR::KwargsList found;
    try {
        const DriverTurn turn(address.name);
        found = drivers.at(address.name)(address.keys);
    } catch (const std::exception& error) {
        spdlog::debug("looking for a radio: {}", error.what()); // opening it says why
    }
    LocatedDevice located{address, {}};
    SoapySDR::Kwargs& keys = located.address.keys;
    if (!found.empty()) {
        keys = found.front();
        keys.insert(address.keys.begin(), address.keys.end());
        keys["driver"] = address.name;
    }
    SoapySDR::Kwargs marks = keys;
    if (marks.contains("serial"))
        std::erase_if(marks, [](const auto& each) {
            return each.first != "driver" && each.first != "remote" && each.first != "serial";
        });
    located.identity = SoapySDR::KwargsToString(marks);
    return located;
}

std::shared_ptr<SoapySDR::Device> open_device(const DeviceAddress& located)
try {
    switch (located.scheme) {
    case DeviceAddress::Scheme::rtl_tcp:
        return open_rtl_tcp(located.name, located.port);
    case DeviceAddress::Scheme::udp:
        return open_udp_audio(located.name, located.port);
    case DeviceAddress::Scheme::alsa:
        return open_sound_card(located.name);
    case DeviceAddress::Scheme::soapy:
        break;
    }
    const DriverTurn turn(located.name);
    SoapySDR::Device* device =
        SoapySDR::Registry::listMakeFunctions().at(located.name)(located.keys);
    if (device == nullptr)
        throw std::runtime_error("its driver found nothing");
    return {device, [driver = located.name](SoapySDR::Device* closing) {
                const DriverTurn last_turn(driver);
                delete closing;
            }};
} catch (const std::invalid_argument& error) {
    // Other people's drivers may throw this for more than their arguments.
    if (located.scheme == DeviceAddress::Scheme::soapy && !located.is_driver("dscsim"))
        throw std::runtime_error(error.what());
    throw;
}

} // namespace dsc
