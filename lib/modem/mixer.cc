#include <dsc/modem/mixer.h>

#include <volk/volk.h>

#include <algorithm>
#include <numbers>

namespace dsc {
namespace {

// VOLK's oscillator is single precision. Setting it afresh this often keeps it on frequency.
constexpr std::size_t samples_per_setting = 4096;

Iq phasor(double cycles)
{
    return Iq(std::polar(1.0, 2 * std::numbers::pi * cycles));
}

} // namespace

void Mixer::process(std::span<const Iq> input, std::vector<Iq>& output)
{
    const double cycles_per_sample = m_shift_hz / m_rate_hz;
    const std::size_t start = output.size();
    output.resize(start + input.size());
    for (std::size_t done = 0; done < input.size(); done += samples_per_setting) {
        const auto count =
            static_cast<unsigned>(std::min(samples_per_setting, input.size() - done));
        Iq phase = phasor(m_phase_cycles);
        volk_32fc_s32fc_x2_rotator_32fc(&output[start + done], &input[done],
                                        phasor(cycles_per_sample), &phase, count);
        m_phase_cycles = std::fmod(m_phase_cycles + cycles_per_sample * count, 1.0);
    }
}

} // namespace dsc
