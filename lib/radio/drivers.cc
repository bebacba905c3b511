#include "drivers.h"

#include <dsc/protocol/vocabulary.h>

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Logger.hpp>
#include <SoapySDR/Modules.hpp>
#include <SoapySDR/Registry.hpp>
#include <SoapySDR/Version.hpp>
#include <dlfcn.h>
#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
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

} // namespace

std::shared_ptr<SoapySDR::Device> open_device(const std::string& arguments)
{
    static std::once_flag loaded;
    std::call_once(loaded, load_drivers);

    // Without a driver, SoapySDR would search the network too and open whatever answered first.
    SoapySDR::Kwargs keys = SoapySDR::KwargsFromString(arguments);
    std::vector<std::string> drivers;
    for (const auto& driver : SoapySDR::Registry::listMakeFunctions())
        if (driver.first != "null")
            drivers.push_back(driver.first);
    if (!keys.contains("driver") || std::ranges::count(drivers, keys["driver"]) == 0)
        throw std::runtime_error(
            fmt::format("driver= must name an installed driver: {}", fmt::join(drivers, ", ")));
    return {SoapySDR::Device::make(keys), [](auto* device) { SoapySDR::Device::unmake(device); }};
}

DriverDefaults defaults_for(const SoapySDR::Device& device)
{
    // Rates that are multiples of 48 kHz cost least to resample. A HackRF's filters want 8 MS/s.
    const std::string driver = as_key(device.getDriverKey());
    if (driver == "rtlsdr")
        return {1'200'000, 110'000, 30};
    if (driver == "hackrf")
        return {8'000'000, 110'000, 40};

    std::optional<double> lowest_hz;
    for (const SoapySDR::Range& range : device.getSampleRateRange(SOAPY_SDR_RX, 0)) {
        const double rate_hz = std::max(range.minimum(), least_useful_rate_hz);
        if (rate_hz <= range.maximum())
            lowest_hz = std::min(rate_hz, lowest_hz.value_or(rate_hz));
    }
    return {lowest_hz.value_or(least_useful_rate_hz), 60'000, std::nullopt};
}

} // namespace dsc
