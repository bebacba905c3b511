#include <dsc/modem/spectrum.h>

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <numbers>

namespace dsc {
namespace {

fftwf_plan plan_in_place(std::vector<Iq>& frame)
{
    // Files are decoded side by side, and GNU Radio plans transforms in the same process.
    static std::once_flag once;
    std::call_once(once, fftwf_make_planner_thread_safe);
    auto* data = reinterpret_cast<fftwf_complex*>(frame.data());
    return fftwf_plan_dft_1d(static_cast<int>(frame.size()), data, data, FFTW_FORWARD,
                             FFTW_ESTIMATE);
}

} // namespace

Spectrum::Spectrum(std::size_t bins)
    : m_window(bins),
      m_frame(bins),
      m_power(bins),
      m_plan(plan_in_place(m_frame), fftwf_destroy_plan)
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
    for (const Iq sample : samples) {
        m_frame[m_filled] = or_silence(sample) * m_window[m_filled];
        if (++m_filled < bins())
            continue;
        m_filled = 0;
        fftwf_execute(m_plan.get());
        std::ranges::transform(m_frame, m_power.begin(), [](Iq bin) {
            return bin.real() * bin.real() + bin.imag() * bin.imag();
        });
        on_frame(m_power);
    }
}

} // namespace dsc
