#include <dsc/dsp/mixer.h>

#include "vectorised.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace dsc {
namespace {

DSC_VECTORISED void turn_run(Iq* samples, Iq phasor, const std::array<Iq, Mixer::run_length>& turns)
{
    std::array<Iq, Mixer::run_length> turned;
    for (std::size_t i = 0; i < turned.size(); ++i)
        turned[i] = samples[i] * (phasor * turns[i]);
    std::ranges::copy(turned, samples);
}

} // namespace

void Mixer::set_shift(double shift_hz)
{
    if (m_done != 0)
        m_phasor *= m_turns[std::exchange(m_done, 0)];
    const auto turn = std::polar(1.0, 2 * std::numbers::pi * shift_hz / m_rate_hz);
    m_turns[0] = 1;
    for (std::size_t i = 0; i < run_length; ++i) {
        m_short_turns[i] = Iq(m_turns[i]);
        m_turns[i + 1] = m_turns[i] * turn;
    }
}

void Mixer::process(std::span<const Iq> input, std::vector<Iq>& output)
{
    output.insert(output.end(), input.begin(), input.end());
    process_in_place(std::span(output).last(input.size()));
}

void Mixer::process_in_place(std::span<Iq> samples)
{
    if (m_turns[1] == 1.0 && m_phasor == 1.0)
        return;
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), run_length - m_done);
        const Iq phasor(m_phasor);
        if (count == run_length) {
            turn_run(samples.data(), phasor, m_short_turns);
        } else {
            // The same code for a part of a run, so that it is rounded the same.
            std::array<Iq, run_length> run{};
            std::copy_n(samples.begin(), count, &run[m_done]);
            turn_run(run.data(), phasor, m_short_turns);
            std::copy_n(&run[m_done], count, samples.begin());
        }
        samples = samples.subspan(count);
        m_done = (m_done + count) % run_length;
        if (m_done == 0)
            m_phasor *= m_turns.back();
    }
}

} // namespace dsc
