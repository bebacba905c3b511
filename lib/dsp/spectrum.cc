#include <dsc/dsp/spectrum.h>

#include <volk/volk.h>

#include <algorithm>
#include <numbers>

namespace dsc {

Spectrum::Spectrum(std::size_t bins) : m_window(bins), m_fft(bins), m_power(bins)
{
    const auto length = static_cast<double>(bins);
    for (std::size_t i = 0; i < bins; ++i) {
        const double hann = 1 - std::cos(2 * std::numbers::pi * static_cast<double>(i) / length);
        // Alternating the sign moves zero frequency to the middle bin.
        m_window[i] = static_cast<float>((i % 2 == 0 ? hann : -hann) / length);
    }
}

void Spectrum::process(std::span<const Iq> samples, const OnFrame& on_frame)
{
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), bins() - m_filled);
        const std::span<Iq> frame = m_fft.input().subspan(m_filled, count);
        for (std::size_t i = 0; i < count; ++i)
            frame[i] = or_silence(samples[i]) * m_window[m_filled + i];
        samples = samples.subspan(count);
        m_filled = (m_filled + count) % bins();
        if (m_filled == 0) {
            volk_32fc_magnitude_squared_32f(m_power.data(), m_fft.run().data(),
                                            static_cast<unsigned>(bins()));
            on_frame(m_power);
        }
    }
}

} // namespace dsc
