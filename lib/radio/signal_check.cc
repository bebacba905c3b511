#include <dsc/radio/signal_check.h>

#include <algorithm>

namespace dsc {
namespace {

// A sampling is enough. The step is prime, so that it locks on to no tone.
constexpr std::size_t step = 31;

constexpr double most_clipped = 0.05;
constexpr int seconds_to_change = 3;

bool is_full_scale(float part)
{
    return std::abs(part) > 0.985F && std::abs(part) < 1.01F;
}

} // namespace

bool SignalCheck::add(std::span<const Iq> samples)
{
    for (std::size_t i = 0; i < samples.size(); i += step) {
        const Iq sample = or_silence(samples[i]);
        ++m_tested;
        m_clipped += is_full_scale(sample.real()) || is_full_scale(sample.imag()) ? 1 : 0;
        m_sum += sample;
        m_energy += power_of(sample);
    }
    m_seen += static_cast<double>(samples.size());
    if (m_seen >= m_rate_hz)
        end_second();
    return std::ranges::any_of(
        samples, [&](Iq sample) { return or_silence(sample) != or_silence(samples[0]); });
}

void SignalCheck::end_second()
{
    m_clipped_share = m_clipped / m_tested;
    m_power = std::max(m_energy / m_tested - std::norm(m_sum / m_tested), 0.0);
    m_contrary_seconds =
        (m_clipped_share > most_clipped) != m_clipping ? m_contrary_seconds + 1 : 0;
    if (m_contrary_seconds == seconds_to_change) {
        m_clipping = !m_clipping;
        m_contrary_seconds = 0;
    }
    m_seen = m_tested = m_clipped = m_energy = 0;
    m_sum = 0;
}

} // namespace dsc
