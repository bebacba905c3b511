#pragma once

#include <dsc/dsp/fft.h>

#include <functional>

namespace dsc {

/// Cuts a signal into frames, and gives the power spectrum of each under a Hann window.
class Spectrum {
public:
    /// Power in each bin, from the lowest frequency to the highest. A full-scale tone gives 1.
    using OnFrame = std::function<void(std::span<const float>)>;

    explicit Spectrum(std::size_t bins);

    std::size_t bins() const { return m_window.size(); }

    void process(std::span<const Iq> samples, const OnFrame& on_frame);

private:
    std::vector<float> m_window;
    Fft m_fft;
    std::vector<float> m_power;
    std::size_t m_filled = 0;
};

} // namespace dsc
