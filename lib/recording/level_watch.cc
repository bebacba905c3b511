#include "level_watch.h"

#include <fmt/core.h>

namespace dsc {
namespace {

// A sampling is enough for these figures. The step is prime, so that it locks on to no tone.
constexpr std::size_t step = 31;

constexpr double silent_power = 1e-9; // the last bit of sixteen
constexpr double most_clipped = 0.02;

bool is_full_scale(float part)
{
    return std::abs(part) > 0.99F && std::abs(part) < 1.001F;
}

} // namespace

void LevelWatch::add(std::span<const Iq> samples)
{
    for (std::size_t i = 0; i < samples.size(); i += step) {
        const Iq sample = samples[i];
        ++m_count;
        m_clipped += is_full_scale(sample.real()) || is_full_scale(sample.imag()) ? 1 : 0;
        m_squares += std::complex<double>(sample) * std::complex<double>(sample);
        m_sum += sample;
        m_energy += std::norm(std::complex<double>(sample));
    }
}

std::optional<std::string> LevelWatch::fault(Content content) const
{
    if (m_count == 0)
        return "it has no samples";
    const std::complex<double> mean = m_sum / m_count;
    const double power = m_energy / m_count - std::norm(mean);
    if (power < silent_power)
        return "it is silent";
    // I and Q are unrelated, so the squares of true IQ cancel.
    if (content == Content::iq && std::abs(m_squares / m_count - mean * mean) > 0.5 * power)
        return "its I and Q are not independent, so it may be audio: try --content audio";
    if (m_clipped > most_clipped * m_count)
        return fmt::format("{:.0f} % of its samples are clipped: lower the gain, or check --type",
                           100 * m_clipped / m_count);
    return std::nullopt;
}

} // namespace dsc
