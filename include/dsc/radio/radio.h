#pragma once

#include <dsc/modem/samples.h>
#include <dsc/protocol/band.h>

#include <memory>
#include <optional>
#include <span>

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
};

/// One SoapySDR device. One thread at a time must do all the reading and transmitting: on a
/// half-duplex radio, a read from elsewhere cuts a burst short.
class Radio {
public:
    /// Opens and tunes the device. \throws std::runtime_error naming it and the cause
    explicit Radio(RadioSettings settings);
    ~Radio();

    Radio(const Radio&) = delete;
    Radio& operator=(const Radio&) = delete;

    double rate_hz() const { return m_rate_hz; }

    /// The frequency at the centre of what read() gives.
    double centre_hz() const { return m_centre_hz; }

    /// The next block of samples, valid until the next call. The first call starts the receiver.
    /// Empty if none came within a tenth of a second, or the radio reports a fault.
    std::span<const Iq> read();

    /// Sends \p burst, centred on the channel, and returns when it has left the radio.
    /// \throws std::runtime_error if it may not have. Nothing of it is then left to go out later.
    void transmit(std::span<const Iq> burst);

private:
    void tune(int direction, double frequency_hz, std::optional<double> gain_db);
    void write_blocks(std::span<const Iq> burst);
    void wait_until_sent(double burst_s);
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
};

} // namespace dsc
