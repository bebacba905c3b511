#pragma once

#include <dsc/modem/samples.h>

#include <functional>
#include <memory>
#include <span>

struct fftwf_plan_s;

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
    std::vector<Iq> m_frame;
    std::vector<float> m_power;
    std::unique_ptr<fftwf_plan_s, void (*)(fftwf_plan_s*)> m_plan;
    std::size_t m_filled = 0;
};

} // namespace dsc
