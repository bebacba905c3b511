#pragma once

#include <dsc/dsp/samples.h>
#include <dsc/protocol/band.h>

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

/// Whatever is left unset takes a value that suits the driver.
struct RadioSettings {
    std::string device; ///< SoapySDR arguments, with a `driver=`.
    double frequency_hz = channel_70_hz;
    std::optional<double> sample_rate_hz = {};

    /// How far above the channel the receiver is tuned, to keep its DC spike out of it.
    std::optional<double> tuning_offset_hz = {};

    std::optional<double> gain_db = {};
    double ppm = 0; ///< How fast the radio's crystal runs.

    bool transmit = false;
    std::optional<double> transmit_gain_db = {};

    /// Other channels that the default sample rate must cover.
    std::vector<double> other_frequencies_hz = {};
};

bool is_simulated(const RadioSettings& settings);

/// The radio cannot work as it is set up, so trying again is no use.
class BadRadioSettings : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A device on this machine.
struct FoundRadio {
    std::string device; ///< The arguments that open it.
    std::string label;
};

/// It does not search the network.
std::vector<FoundRadio> find_radios();

/// One SoapySDR device. One thread at a time must do all the reading and transmitting: on a
/// half-duplex radio, a read from elsewhere cuts a burst short.
class Radio {
public:
    /// The transmitter is stopped this long after a burst should have ended, whatever it is doing.
    static constexpr std::chrono::seconds overrun_allowed{3};

    /// Fills its second argument with the samples of a burst, from the one numbered by the first.
    using Render = std::function<void(std::size_t, std::span<Iq>)>;
    using OnSamples = std::function<void(std::span<const Iq>)>;

    /// Opens and tunes the device.
    /// \throws BadRadioSettings, or else std::runtime_error if it is absent, naming it and the
    /// cause
    explicit Radio(RadioSettings settings);
    ~Radio();

    Radio(const Radio&) = delete;
    Radio& operator=(const Radio&) = delete;

    double rate_hz() const { return m_rate_hz; }

    /// The frequency at the centre of what read() gives.
    double centre_hz() const { return m_centre_hz; }

    /// Whether the channel at \p frequency_hz lies within what read() gives.
    bool covers(double frequency_hz) const;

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

private:
    using Instant = std::chrono::steady_clock::time_point;

    void set_up();
    std::span<const Iq> read_within(long timeout_us);
    void pass_on_received(const OnSamples& on_samples);
    void tune(int direction, double frequency_hz, std::optional<double> gain_db);
    void write_blocks(std::size_t count, const Render& render, const OnSamples& on_samples);
    void write_block(std::span<const Iq> block, bool is_last);
    void wait_until_sent(Instant due, const OnSamples& on_samples);
    void close(SoapySDR::Stream*& stream) noexcept;

    RadioSettings m_settings;
    std::shared_ptr<SoapySDR::Device> m_device;
    SoapySDR::Stream* m_receiver = nullptr;
    SoapySDR::Stream* m_transmitter = nullptr;
    bool m_receiving = false;
    bool m_half_duplex = false;
    double m_rate_hz = 0;
    double m_centre_hz = 0;
    std::vector<Iq> m_block;
    std::uint64_t m_overflows = 0;
    Instant m_deadline; // of the burst on air
};

} // namespace dsc
