// SPDX-License-Identifier: GPL-3.0-or-later
#include "scripted_device.h"
#include "support.h"

#include <dsc/radio/radio.h>

#include <atomic>

namespace dsc::test {
namespace {

using namespace std::chrono_literals;

std::atomic<int> inside = 0;
std::atomic<int> collisions = 0;

/// Stands for a driver's work on its list of devices.
void use_the_list()
{
    collisions += ++inside > 1 ? 1 : 0;
    std::this_thread::sleep_for(10ms);
    --inside;
}

class Listed final : public PlainDevice {
public:
    Listed() { use_the_list(); }
    ~Listed() override { use_the_list(); }
};

TEST(Drivers, OneThreadAtATimeFindsOpensOrClosesADevice)
{
    const SoapySDR::Registry registration(
        "listed",
        [](const SoapySDR::Kwargs&) {
            use_the_list();
            return SoapySDR::KwargsList(1);
        },
        [](const SoapySDR::Kwargs&) -> SoapySDR::Device* { return new Listed; },
        SOAPY_SDR_ABI_VERSION);
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads)
        thread = std::jthread([] { const Radio radio({"driver=listed"}); });
    threads.clear();
    EXPECT_EQ(collisions, 0);
}

std::atomic<int> openings = 0;
std::atomic<bool> is_released = false;

class FirstHangs final : public PlainDevice {
public:
    FirstHangs()
    {
        const bool is_first = ++openings == 1;
        openings.notify_all();
        if (is_first)
            is_released.wait(false);
    }
};

TEST(Drivers, ADeviceThatHangsWhileItIsOpenedDoesNotKeepOthersShut)
{
    const auto registration = driver_called<FirstHangs>("first_hangs");
    const std::jthread hung([] { const Radio radio({"driver=first_hangs"}); });
    openings.wait(0);
    EXPECT_EQ(Radio({"driver=first_hangs"}).rate_hz(), PlainDevice::rate_hz);
    is_released = true;
    is_released.notify_all();
}

} // namespace
} // namespace dsc::test
