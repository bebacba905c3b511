#include <dsc/modem/modulator.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace dsc {
namespace {

using std::numbers::pi;

// The tone glides from one frequency to the other over this part of a bit. Switched at once, even
// with continuous phase, it would put -60 dB into the next channel.
constexpr double glide_bits = 0.3;

// Samples are computed at no less than this rate, and joined by straight lines. That leaves images
// below -85 dB, and lets a small computer keep up with a HackRF.
constexpr double exact_rate_hz = 800e3;

constexpr double min_mf_hf_rate_hz = 1000;
constexpr double min_vhf_iq_rate_hz = 16'000;

/// What a raised-cosine glide adds to the integral of a unit step, \p from_edge bits from the step.
/// It is zero outside the glide, so the phase there is that of ideal keying.
double glide_correction(double from_edge)
{
    const double distance = std::abs(from_edge);
    if (distance >= glide_bits / 2)
        return 0;
    return glide_bits / 4 - distance / 2 -
           glide_bits / (2 * pi) * std::cos(pi * distance / glide_bits);
}

} // namespace

Burst::Burst(Bits bits, Band band, double rate_hz, double index)
    : m_bits(std::move(bits)), m_band(band), m_rate_hz(rate_hz), m_index(index)
{
    check_sample_rate(rate_hz, band == Band::vhf ? min_audio_rate_hz : min_mf_hf_rate_hz, "a call");
    if (m_bits.empty())
        throw std::invalid_argument("a burst needs at least one bit");
    double sum = 0;
    for (std::ptrdiff_t bit = 0; bit < std::ssize(m_bits); ++bit) {
        m_sum_before.push_back(sum);
        sum += direction(bit);
    }
}

std::size_t Burst::size() const
{
    const double length_s = static_cast<double>(m_bits.size()) / keying(m_band).baud + 2 * ramp_s;
    return static_cast<std::size_t>(std::ceil(length_s * m_rate_hz));
}

void Burst::render(std::size_t first, std::span<Iq> output) const
{
    if (m_band == Band::vhf)
        check_sample_rate(m_rate_hz, min_vhf_iq_rate_hz, "VHF IQ");
    const auto step = std::max<std::size_t>(static_cast<std::size_t>(m_rate_hz / exact_rate_hz), 1);
    if (step == 1) {
        for (Iq& sample : output)
            sample = baseband(first++);
        return;
    }
    Iq to = baseband(first - first % step);
    while (!output.empty()) {
        const std::size_t done = first % step;
        const Iq from = std::exchange(to, baseband(first - done + step));
        const Iq slope = (to - from) / static_cast<float>(step);
        const std::size_t count = std::min(step - done, output.size());
        for (std::size_t i = 0; i < count; ++i)
            output[i] = from + slope * static_cast<float>(done + i);
        output = output.subspan(count);
        first += count;
    }
}

Iq Burst::baseband(std::size_t sample) const
{
    const double time_s = time_of(sample);
    const double phase = m_band == Band::vhf ? m_index * tone(time_s) : keying_phase(time_s);
    return Iq(std::polar(envelope(time_s), phase));
}

void Burst::render(std::size_t first, std::span<float> output) const
{
    check_sample_rate(m_rate_hz, min_audio_rate_hz, "audio");
    for (float& sample : output) {
        const double time_s = time_of(first++);
        sample = static_cast<float>(envelope(time_s) * tone(time_s));
    }
}

/// From the start of the first bit.
double Burst::time_of(std::size_t sample) const
{
    return static_cast<double>(sample) / m_rate_hz - ramp_s;
}

double Burst::envelope(double time_s) const
{
    const double end_s = static_cast<double>(m_bits.size()) / keying(m_band).baud;
    const double outside_s = std::max(-time_s, time_s - end_s);
    return outside_s <= 0 ? 1 : (1 + std::cos(pi * std::min(outside_s / ramp_s, 1.0))) / 2;
}

/// -1 for Y and +1 for B. The first and last tones carry on under the ramps.
double Burst::direction(std::ptrdiff_t bit) const
{
    const auto held = std::clamp<std::ptrdiff_t>(bit, 0, std::ssize(m_bits) - 1);
    return m_bits[static_cast<std::size_t>(held)] != 0 ? -1 : 1;
}

/// The phase of the keyed tone against the centre frequency, in radians.
double Burst::keying_phase(double time_s) const
{
    const Keying keyed = keying(m_band);
    const double bits = time_s * keyed.baud;
    const double bit = std::clamp(std::floor(bits), 0.0, static_cast<double>(m_bits.size() - 1));
    const std::ptrdiff_t edge = std::lround(bits);
    const double integral = m_sum_before[static_cast<std::size_t>(bit)] +
                            direction(std::lround(bit)) * (bits - bit) +
                            (direction(edge) - direction(edge - 1)) *
                                glide_correction(bits - static_cast<double>(edge));
    return pi * keyed.shift_hz / keyed.baud * integral;
}

double Burst::tone(double time_s) const
{
    return std::sin(2 * pi * audio_centre_hz * time_s + keying_phase(time_s));
}

} // namespace dsc
