#include <dsc/radio/radio.h>

#include "drivers.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Errors.hpp>
#include <SoapySDR/Formats.hpp>
#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

namespace dsc {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr long read_timeout_us = 100'000;
constexpr long write_timeout_us = 2'000'000;
constexpr Seconds drain_allowance{2};

// A HackRF has no flush: it drops four USB transfers and its own buffer when it stops sending.
constexpr std::size_t half_duplex_trailing_blocks = 5;

// A HackRF does not clip, and wraps round above full scale.
constexpr float transmit_amplitude = 0.9F;

constexpr double channel_half_width_hz = 12'500;

void check(int status, std::string_view doing)
{
    if (status < 0)
        throw std::runtime_error(
            fmt::format("the radio failed while {}: {}", doing, SoapySDR::errToStr(status)));
}

} // namespace

Radio::Radio(RadioSettings settings) : m_settings(std::move(settings))
{
    try {
        m_device = open_device(m_settings.device);
        const DriverDefaults defaults = defaults_for(*m_device);
        m_rate_hz = m_settings.sample_rate_hz.value_or(defaults.sample_rate_hz);
        check_sample_rate(m_rate_hz, channel_rate_hz, "a radio");
        const double room_hz = m_rate_hz / 2 - channel_half_width_hz;
        const double offset_hz = m_settings.tuning_offset_hz.value_or(
            std::min(defaults.tuning_offset_hz, room_hz * 0.75));
        if (std::abs(offset_hz) > room_hz)
            throw std::runtime_error(fmt::format(
                "a tuning offset of {:g} Hz leaves the channel outside the band", offset_hz));
        m_centre_hz = m_settings.frequency_hz + offset_hz;

        // A HackRF applies each setting at once whatever its direction, so the receiver's go last.
        if (m_settings.transmit) {
            if (m_device->getNumChannels(SOAPY_SDR_TX) == 0)
                throw std::runtime_error("it is set to transmit, but has no transmitter");
            m_half_duplex = !m_device->getFullDuplex(SOAPY_SDR_TX, 0);
            tune(SOAPY_SDR_TX, m_settings.frequency_hz, m_settings.transmit_gain_db);
        }
        tune(SOAPY_SDR_RX, m_centre_hz, m_settings.gain_db ? m_settings.gain_db : defaults.gain_db);
        m_rate_hz = m_device->getSampleRate(SOAPY_SDR_RX, 0);
        m_receiver = m_device->setupStream(SOAPY_SDR_RX, SOAPY_SDR_CF32);
        // Whole blocks only: a HackRF replays old samples if it restarts with one half read.
        m_block.resize(m_device->getStreamMTU(m_receiver));
    } catch (const std::exception& error) {
        throw std::runtime_error(
            fmt::format("cannot open the radio \"{}\": {}", m_settings.device, error.what()));
    }
}

Radio::~Radio()
{
    close(m_transmitter);
    close(m_receiver);
}

void Radio::tune(int direction, double frequency_hz, std::optional<double> gain_db)
{
    m_device->setSampleRate(direction, 0, m_rate_hz);
    // Corrected here because a HackRF has no ppm setting, and an RTL-SDR takes only whole ppm.
    m_device->setFrequency(direction, 0, frequency_hz / (1 + m_settings.ppm * 1e-6));
    if (!gain_db)
        return;
    const SoapySDR::Range range = m_device->getGainRange(direction, 0);
    if (*gain_db < range.minimum() || *gain_db > range.maximum())
        throw std::runtime_error(fmt::format("its gain goes from {:g} to {:g} dB, not to {:g}",
                                             range.minimum(), range.maximum(), *gain_db));
    m_device->setGain(direction, 0, *gain_db);
}

std::span<const Iq> Radio::read()
{
    if (!m_receiving)
        m_receiving = m_device->activateStream(m_receiver) == 0;
    void* buffer = m_block.data();
    int flags = 0;
    long long time_ns = 0;
    const int count =
        m_device->readStream(m_receiver, &buffer, m_block.size(), flags, time_ns, read_timeout_us);
    if (count == SOAPY_SDR_OVERFLOW)
        spdlog::warn("samples from \"{}\" were lost: the computer fell behind", m_settings.device);
    else if (count < 0 && count != SOAPY_SDR_TIMEOUT) // these return at once, and would spin
        std::this_thread::sleep_for(std::chrono::microseconds(read_timeout_us));
    return std::span(m_block).first(static_cast<std::size_t>(std::max(count, 0)));
}

void Radio::transmit(std::span<const Iq> burst)
{
    if (!m_settings.transmit)
        throw std::runtime_error("transmitting is not enabled for this radio");
    try {
        // A half-duplex radio takes up its transmit frequency only when it switches from receiving.
        if (m_half_duplex && !m_receiving)
            read();
        m_transmitter = m_device->setupStream(SOAPY_SDR_TX, SOAPY_SDR_CF32);
        check(m_device->activateStream(m_transmitter), "keying up");
        write_blocks(burst);
        wait_until_sent(static_cast<double>(burst.size()) / m_rate_hz);
    } catch (...) {
        close(m_transmitter);
        // Stopped in mid-burst, a half-duplex radio stays on its transmit frequency.
        if (m_half_duplex)
            tune(SOAPY_SDR_RX, m_centre_hz, std::nullopt);
        throw;
    }
    close(m_transmitter);
}

void Radio::write_blocks(std::span<const Iq> burst)
{
    std::vector<Iq> block(m_device->getStreamMTU(m_transmitter));
    std::size_t blocks = (burst.size() + block.size() - 1) / block.size();
    blocks += m_half_duplex ? half_duplex_trailing_blocks : 0;
    for (; blocks > 0; --blocks) {
        const auto part = burst.first(std::min(burst.size(), block.size()));
        burst = burst.subspan(part.size());
        const auto rest = std::ranges::transform(
            part, block.begin(), [](Iq sample) { return sample * transmit_amplitude; });
        std::fill(rest.out, block.end(), Iq());
        for (std::size_t written = 0; written < block.size();) {
            const void* buffer = &block[written];
            int flags = blocks == 1 ? SOAPY_SDR_END_BURST : 0;
            const int count = m_device->writeStream(m_transmitter, &buffer, block.size() - written,
                                                    flags, 0, write_timeout_us);
            check(count == 0 ? SOAPY_SDR_TIMEOUT : count, "transmitting");
            written += static_cast<std::size_t>(count);
        }
    }
}

void Radio::wait_until_sent(double burst_s)
{
    const auto queued = Clock::now();
    while (Clock::now() < queued + Seconds(burst_s) + drain_allowance) {
        // A half-duplex radio goes back to receiving when asked to read, once its queue is empty.
        if (m_half_duplex) {
            if (!read().empty())
                return;
            continue;
        }
        std::size_t channels = 0;
        int flags = 0;
        long long time_ns = 0;
        const int status =
            m_device->readStreamStatus(m_transmitter, channels, flags, time_ns, read_timeout_us);
        if (status == 0 && (flags & SOAPY_SDR_END_BURST) != 0)
            return;
        if (status == SOAPY_SDR_NOT_SUPPORTED)
            return std::this_thread::sleep_until(queued + Seconds(burst_s));
        if (status != SOAPY_SDR_TIMEOUT)
            check(status, "transmitting");
    }
    throw std::runtime_error("the radio did not finish the transmission");
}

// Closing is the only way to empty a HackRF's queue.
void Radio::close(SoapySDR::Stream*& stream) noexcept
try {
    if (SoapySDR::Stream* open = std::exchange(stream, nullptr)) {
        m_device->deactivateStream(open);
        m_device->closeStream(open);
    }
} catch (const std::exception& error) {
    spdlog::warn("closing \"{}\": {}", m_settings.device, error.what());
}

} // namespace dsc
