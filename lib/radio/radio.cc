#include <dsc/radio/radio.h>

#include "drivers.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Errors.hpp>
#include <SoapySDR/Formats.hpp>
#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <thread>
#include <utility>

namespace dsc {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr long read_timeout_us = 100'000;
constexpr long write_timeout_us = 1'500'000;
constexpr long status_timeout_us = 10'000;

// Far longer than five alerts with an expansion.
constexpr Seconds longest_vhf_burst{10};
constexpr Seconds longest_mf_hf_burst{60};

// A HackRF has no flush: it drops four USB transfers and its own buffer when it stops sending.
constexpr std::size_t half_duplex_trailing_blocks = 5;

// A HackRF does not clip, and wraps round above full scale.
constexpr float transmit_amplitude = 0.9F;

constexpr double channel_half_width_hz = 12'500;

// A radio's filters fall away outside this part of its sample rate.
constexpr double usable_band = 0.8;

void check(int status, std::string_view doing)
{
    if (status < 0)
        throw std::runtime_error(
            fmt::format("the radio failed while {}: {}", doing, SoapySDR::errToStr(status)));
}

} // namespace

Radio::Radio(RadioSettings settings) : m_settings(std::move(settings))
{
    const auto named = [&](const std::exception& error) {
        return fmt::format("cannot open the radio \"{}\": {}", m_settings.device, error.what());
    };
    try {
        m_device = open_device(m_settings.device);
        set_up();
    } catch (const std::invalid_argument& error) {
        throw BadRadioSettings(named(error));
    } catch (const std::exception& error) {
        throw std::runtime_error(named(error));
    }
}

void Radio::set_up()
{
    const DriverDefaults defaults = defaults_for(*m_device);
    double reach_hz = 0;
    for (const double other_hz : m_settings.other_frequencies_hz)
        reach_hz = std::max(
            reach_hz, std::abs(other_hz - m_settings.frequency_hz -
                               m_settings.tuning_offset_hz.value_or(defaults.tuning_offset_hz)));
    const double wide_enough_hz =
        std::ceil(2 * (reach_hz + channel_half_width_hz) / usable_band / channel_rate_hz) *
        channel_rate_hz;
    m_rate_hz =
        m_settings.sample_rate_hz.value_or(std::max(defaults.sample_rate_hz, wide_enough_hz));
    check_sample_rate(m_rate_hz, channel_rate_hz, "a radio");
    const double room_hz = m_rate_hz / 2 - channel_half_width_hz;
    const double offset_hz =
        m_settings.tuning_offset_hz.value_or(std::min(defaults.tuning_offset_hz, room_hz * 0.75));
    if (std::abs(offset_hz) > room_hz)
        throw std::invalid_argument(fmt::format(
            "a tuning offset of {:g} Hz leaves the channel outside the band", offset_hz));
    m_centre_hz = m_settings.frequency_hz + offset_hz;
    for (const double other_hz : m_settings.other_frequencies_hz)
        if (!covers(other_hz))
            throw std::invalid_argument(fmt::format("at {:g} S/s it does not reach {}", m_rate_hz,
                                                    frequency_name(other_hz)));

    // A HackRF applies each setting at once whatever its direction, so the receiver's go last.
    if (m_settings.transmit) {
        if (m_device->getNumChannels(SOAPY_SDR_TX) == 0)
            throw std::invalid_argument("it is set to transmit, but has no transmitter");
        m_half_duplex = !m_device->getFullDuplex(SOAPY_SDR_TX, 0);
        // SoapyRemote's server reads all the time, which takes the radio back in mid-burst.
        if (m_half_duplex && SoapySDR::KwargsFromString(m_settings.device)["driver"] == "remote")
            throw std::invalid_argument("a half-duplex radio cannot transmit through SoapyRemote");
        tune(SOAPY_SDR_TX, m_settings.frequency_hz,
             m_settings.transmit_gain_db ? m_settings.transmit_gain_db : defaults.transmit_gain_db);
    }
    tune(SOAPY_SDR_RX, m_centre_hz, m_settings.gain_db ? m_settings.gain_db : defaults.gain_db);
    m_rate_hz = m_device->getSampleRate(SOAPY_SDR_RX, 0);
    m_receiver = m_device->setupStream(SOAPY_SDR_RX, SOAPY_SDR_CF32, {}, defaults.stream_arguments);
    // Whole blocks only: a HackRF replays old samples if it restarts with one half read.
    m_block.resize(m_device->getStreamMTU(m_receiver));
}

bool Radio::covers(double frequency_hz) const
{
    return std::abs(frequency_hz - m_centre_hz) + channel_half_width_hz <=
           usable_band * m_rate_hz / 2;
}

Radio::~Radio()
{
    close(m_transmitter);
    close(m_receiver);
}

void Radio::tune(int direction, double frequency_hz, std::optional<double> gain_db)
{
    m_device->setSampleRate(direction, 0, m_rate_hz);
    // Corrected here because a HackRF has no ppm setting, and an RTL-SDR takes only whole ppm. No
    // retune or reopening can then lose it.
    m_device->setFrequency(direction, 0, frequency_hz / (1 + m_settings.ppm * 1e-6));
    if (gain_db)
        set_gain(*m_device, direction, *gain_db);
}

std::span<const Iq> Radio::read()
{
    return read_within(read_timeout_us);
}

std::span<const Iq> Radio::read_within(long timeout_us)
{
    if (!m_receiving)
        m_receiving = m_device->activateStream(m_receiver) == 0;
    void* buffer = m_block.data();
    int flags = 0;
    long long time_ns = 0;
    const int count =
        m_device->readStream(m_receiver, &buffer, m_block.size(), flags, time_ns, timeout_us);
    if (count == SOAPY_SDR_OVERFLOW) {
        if (std::has_single_bit(++m_overflows))
            spdlog::warn("samples from \"{}\" were lost: the computer fell behind",
                         m_settings.device);
    } else if (count < 0 && count != SOAPY_SDR_TIMEOUT) { // these return at once, and would spin
        std::this_thread::sleep_for(std::chrono::microseconds(timeout_us));
    }
    return std::span(m_block).first(static_cast<std::size_t>(std::max(count, 0)));
}

void Radio::transmit(std::span<const Iq> burst)
{
    transmit(burst.size(),
             [&](std::size_t first, std::span<Iq> part) {
                 std::copy_n(&burst[first], part.size(), part.begin());
             },
             {});
}

void Radio::transmit(std::size_t count, const Render& render, const OnSamples& on_samples)
{
    if (!m_settings.transmit)
        throw std::runtime_error("transmitting is not enabled for this radio");
    const Seconds length(static_cast<double>(count) / m_rate_hz);
    if (const Seconds longest =
            band_at(m_settings.frequency_hz) == Band::vhf ? longest_vhf_burst : longest_mf_hf_burst;
        length > longest)
        throw std::runtime_error(fmt::format("a burst may last {:g} s at most", longest.count()));
    try {
        // A half-duplex radio takes up its transmit frequency only when it switches from receiving.
        if (m_half_duplex && !m_receiving)
            read();
        m_transmitter = m_device->setupStream(SOAPY_SDR_TX, SOAPY_SDR_CF32);
        const auto due = Clock::now() + std::chrono::ceil<Clock::duration>(length);
        m_deadline = due + overrun_allowed;
        check(m_device->activateStream(m_transmitter), "keying up");
        write_blocks(count, render, on_samples);
        wait_until_sent(due, on_samples);
    } catch (...) {
        close(m_transmitter);
        // Stopped in mid-burst, a half-duplex radio stays on its transmit frequency.
        if (m_half_duplex)
            tune(SOAPY_SDR_RX, m_centre_hz, std::nullopt);
        throw;
    }
    close(m_transmitter);
}

/// A full-duplex radio keeps watch while it transmits.
void Radio::pass_on_received(const OnSamples& on_samples)
{
    constexpr int most_blocks = 4; // the transmitter must not run dry meanwhile
    for (int block = 0; block < most_blocks && on_samples && !m_half_duplex; ++block) {
        const std::span<const Iq> samples = read_within(0);
        if (samples.empty())
            return;
        on_samples(samples);
    }
}

void Radio::write_blocks(std::size_t count, const Render& render, const OnSamples& on_samples)
{
    std::vector<Iq> block(m_device->getStreamMTU(m_transmitter));
    const std::size_t filled = (count + block.size() - 1) / block.size();
    const std::size_t blocks = filled + (m_half_duplex ? half_duplex_trailing_blocks : 0);
    Instant began;
    for (std::size_t number = 0; number < blocks; ++number) {
        const std::size_t first = std::min(number * block.size(), count);
        const auto part = std::span(block).first(std::min(count - first, block.size()));
        if (!part.empty())
            render(first, part);
        for (Iq& sample : part)
            sample *= transmit_amplitude;
        std::fill(block.begin() + std::ssize(part), block.end(), Iq());
        write_block(block, number + 1 == blocks);

        // A HackRF fills a gap with silence, and cannot say whether that was inside the burst.
        began = number == 0 ? Clock::now() : began;
        const Seconds queued(static_cast<double>((number + 1) * block.size()) / m_rate_hz);
        if (m_half_duplex && number < filled && Clock::now() > began + queued)
            throw std::runtime_error("the computer fell behind, and left a gap in the call");
        pass_on_received(on_samples);
    }
}

void Radio::write_block(std::span<const Iq> block, bool is_last)
{
    while (!block.empty()) {
        if (Clock::now() > m_deadline)
            throw std::runtime_error("the transmitter was stopped at its time limit");
        const void* buffer = block.data();
        int flags = is_last ? SOAPY_SDR_END_BURST : 0;
        const int count =
            m_device->writeStream(m_transmitter, &buffer, block.size(), flags, 0, write_timeout_us);
        check(count == 0 ? SOAPY_SDR_TIMEOUT : count, "transmitting");
        block = block.subspan(static_cast<std::size_t>(count));
    }
}

void Radio::wait_until_sent(Instant due, const OnSamples& on_samples)
{
    // A radio that cannot tell is given this long to empty its queue.
    const Instant surely_sent = std::max(due, Clock::now()) + std::chrono::milliseconds(200);
    while (Clock::now() < m_deadline) {
        // A half-duplex radio goes back to receiving when asked to read, once its queue is empty.
        if (m_half_duplex) {
            const std::span<const Iq> samples = read();
            if (samples.empty())
                continue;
            if (Clock::now() < due)
                throw std::runtime_error(
                    "the radio went back to receiving before the call was over");
            if (on_samples)
                on_samples(samples);
            return;
        }
        pass_on_received(on_samples);
        std::size_t channels = 0;
        int flags = 0;
        long long time_ns = 0;
        const int status =
            m_device->readStreamStatus(m_transmitter, channels, flags, time_ns, status_timeout_us);
        if ((status == 0 && (flags & SOAPY_SDR_END_BURST) != 0) ||
            (status == SOAPY_SDR_NOT_SUPPORTED && Clock::now() > surely_sent))
            return;
        if (status == SOAPY_SDR_NOT_SUPPORTED)
            std::this_thread::sleep_for(std::chrono::microseconds(status_timeout_us));
        else if (status != SOAPY_SDR_TIMEOUT)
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
