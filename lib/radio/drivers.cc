#include "drivers.h"

#include <dsc/protocol/vocabulary.h>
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

// Room for the channel and a tuning offset.
constexpr double least_useful_rate_hz = 240'000;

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

/// That of the radio itself, also through SoapyRemote.
std::string kind_of(const SoapySDR::Device& device)
{
    std::string driver = as_key(device.getDriverKey());
    if (driver != "remote")
        return driver;
    const std::string hardware = as_key(device.getHardwareKey());
    for (const char* tuner : {"r820t", "r828d", "e4000", "fc0012", "fc0013", "fc2580"})
        if (hardware == tuner)
            return "rtlsdr";
    return hardware.starts_with("hackrf") ? "hackrf" : driver;
}

} // namespace

bool is_simulated(const RadioSettings& settings)
{
    return SoapySDR::KwargsFromString(settings.device)["driver"] == "dscsim";
}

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
        for (SoapySDR::Kwargs found : SoapySDR::Device::enumerate({{"driver", driver}}))
            radios.push_back(
                {"driver=" + driver + (found["serial"].empty() ? "" : ",serial=" + found["serial"]),
                 found["label"]});
    }
    return radios;
}

std::shared_ptr<SoapySDR::Device> open_device(const std::string& arguments)
{
    load_drivers_once();

    // Without a driver, SoapySDR would search the network too and open whatever answered first.
    SoapySDR::Kwargs keys = SoapySDR::KwargsFromString(arguments);
    std::vector<std::string> drivers;
    for (const auto& driver : SoapySDR::Registry::listMakeFunctions())
        if (driver.first != "null")
            drivers.push_back(driver.first);
    if (!keys.contains("driver") || std::ranges::count(drivers, keys["driver"]) == 0)
        throw std::invalid_argument(
            fmt::format("driver= must name an installed driver: {}", fmt::join(drivers, ", ")));
    try {
        return {SoapySDR::Device::make(keys),
                [](auto* device) { SoapySDR::Device::unmake(device); }};
    } catch (const std::invalid_argument& error) {
        // Only the simulator is known to throw this for its arguments alone.
        if (keys["driver"] == "dscsim")
            throw std::invalid_argument(error.what());
        throw std::runtime_error(error.what());
    }
}

DriverDefaults defaults_for(const SoapySDR::Device& device)
{
    // Rates that are multiples of 48 kHz cost least to resample. A HackRF's filters want 8 MS/s.
    const std::string driver = kind_of(device);
    // Blocks of 27 ms, not 109, keep listen-before-talk up to date. The queue still holds 1.6 s.
    if (driver == "rtlsdr")
        return {1'200'000, 110'000, 30, {}, {{"bufflen", "65536"}, {"buffers", "60"}}};
    if (driver == "hackrf")
        return {8'000'000, 110'000, 40, 30};

    std::optional<double> lowest_hz;
    for (const SoapySDR::Range& range : device.getSampleRateRange(SOAPY_SDR_RX, 0)) {
        const double rate_hz = std::max(range.minimum(), least_useful_rate_hz);
        if (rate_hz <= range.maximum())
            lowest_hz = std::min(rate_hz, lowest_hz.value_or(rate_hz));
    }
    return {lowest_hz.value_or(least_useful_rate_hz), 60'000, std::nullopt};
}

void set_gain(SoapySDR::Device& device, int direction, double gain_db)
{
    // A HackRF's amplifier comes on only from the second burst, so its other stage does it all.
    const bool one_stage = direction == SOAPY_SDR_TX && kind_of(device) == "hackrf";
    const SoapySDR::Range range =
        one_stage ? device.getGainRange(direction, 0, "VGA") : device.getGainRange(direction, 0);
    if (gain_db < range.minimum() || gain_db > range.maximum())
        throw std::invalid_argument(fmt::format("its gain goes from {:g} to {:g} dB, not to {:g}",
                                                range.minimum(), range.maximum(), gain_db));
    if (one_stage)
        device.setGain(direction, 0, "VGA", gain_db);
    else
        device.setGain(direction, 0, gain_db);
}

} // namespace dsc
