// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/dsp/samples.h>
#include <dsc/radio/tuning.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>

namespace SoapySDR {
class Device;
class Stream;
} // namespace SoapySDR

namespace dsc {

struct DeviceAddress;
struct DeviceProfile;

/// A device on this machine.
struct FoundRadio {
    std::string device; ///< The arguments that open it.
    std::string label;
    std::string product = {}; ///< Its name on the USB, if the driver tells.
};

/// It does not search the network.
std::vector<FoundRadio> find_radios();

/// The source of a transmission has been cut off. The transmitter stops at once, and what it has
/// queued is dropped.
class TransmissionCut : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// One device. One thread at a time must do all the reading and transmitting: on a
/// half-duplex radio, a read from elsewhere cuts a burst short.
class Radio {
public:
    /// The transmitter is stopped this long after a burst should have ended, whatever it is doing.
    static constexpr std::chrono::seconds overrun_allowed{3};

    /// Fills its second argument with the samples of a burst, from the one numbered by the first.
    using Render = std::function<void(std::size_t, std::span<Iq>)>;
    using OnSamples = std::function<void(std::span<const Iq>)>;

    /// Fills its argument with the next samples of a transmission of unknown length, and never
    /// waits. \returns how many it gave, which is fewer only at the end \throws TransmissionCut
    using Pull = std::function<std::size_t(std::span<Iq>)>;

    /// Is told which device has been found, before that is opened. It may throw to prevent it.
    using OnFound = std::function<void(const std::string& identity)>;

    /// Opens and tunes the device.
    /// \throws BadRadioSettings, or else std::runtime_error if it is absent, naming it and the
    /// cause
    explicit Radio(RadioSettings settings);
    Radio(RadioSettings settings, const OnFound& on_found);
    ~Radio();

    Radio(const Radio&) = delete;
    Radio& operator=(const Radio&) = delete;

    const RadioTuning& tuning() const { return m_tuning; }
    double rate_hz() const { return m_tuning.rate_hz; }

    /// The frequency at the centre of what read() gives.
    double centre_hz() const { return m_tuning.centre_hz; }

    /// Whether the channel at \p frequency_hz lies within what read() gives.
    bool covers(double frequency_hz) const { return m_tuning.covers(frequency_hz); }

    bool is_half_duplex() const { return m_half_duplex; }

    /// How often samples have been lost because they were not read in time.
    std::uint64_t overflows() const { return m_overflows; }

    /// The next block of samples, valid until the next call. The first call starts the receiver.
    /// Empty if none came within a tenth of a second, or the radio reports a fault.
    std::span<const Iq> read();

    /// Sends \p burst, centred on the channel, and returns when it has left the radio.
    /// \throws std::runtime_error if it may not have. Nothing of it is then left to go out later.
    void transmit(std::span<const Iq> burst);

    /// The same for \p count samples that are made as they are needed.
    /// \param on_samples gets what is received meanwhile; may be empty
    void transmit(std::size_t count, const Render& render, const OnSamples& on_samples);

    /// The same on \p frequency_hz, which must be one of the channels of its settings.
    void transmit_on(double frequency_hz, std::size_t count, const Render& render,
                     const OnSamples& on_samples);

    /// Sends what \p pull gives, on any frequency that the radio reaches. It is asked in real time,
    /// a little ahead of the air, so that speech is not held up in the driver's queue.
    /// \throws TransmissionCut, with the radio receiving again, also once \p longest has passed
    void transmit_stream(double frequency_hz, std::chrono::seconds longest, const Pull& pull,
                         const OnSamples& on_samples);

private:
    using Instant = std::chrono::steady_clock::time_point;

    void set_up(const DeviceAddress& given, const DeviceAddress& located);
    void set_up_tuner();
    void set_up_transmitter(const DeviceAddress& located);
    void tune(int direction, double frequency_hz);
    std::span<const Iq> read_within(long timeout_us);
    void pass_on_received(const OnSamples& on_samples, Instant queued_until);
    void while_keyed(double frequency_hz, const std::function<void()>& send);
    std::vector<Iq> empty_block() const;
    void pass_over_events();
    Instant write_stream(Instant limit, const Pull& pull, const OnSamples& on_samples);
    Instant write_blocks(std::size_t count, const Render& render, const OnSamples& on_samples);
    void write_block(std::span<const Iq> block, bool is_last);
    int next_status(long timeout_us, bool& has_ended);
    void wait_until_receiving(Instant due, const OnSamples& on_samples);
    void wait_until_sent(Instant due, const OnSamples& on_samples);
    void close(SoapySDR::Stream*& stream) noexcept;

    RadioSettings m_settings;
    std::shared_ptr<SoapySDR::Device> m_device;
    std::unique_ptr<const DeviceProfile> m_profile;
    SoapySDR::Stream* m_receiver = nullptr;
    SoapySDR::Stream* m_transmitter = nullptr;
    bool m_receiving = false;
    bool m_half_duplex = false;
    RadioTuning m_tuning;
    std::vector<Iq> m_block;
    std::uint64_t m_overflows = 0;
    double m_transmit_hz = 0; // what the transmitter is tuned to
    bool m_has_sent_there = false;
    Instant m_deadline; // of the burst on air
};

} // namespace dsc
