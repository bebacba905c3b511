#include "level_watch.h"

#include <fmt/core.h>

namespace dsc {
namespace {

// A sampling is enough for these figures. The step is prime, so that it locks on to no tone.
constexpr std::size_t step = 7;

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
        m_without_quadrature += sample.imag() == 0 || sample.imag() == sample.real() ? 1 : 0;
        m_sum += sample;
        m_energy += std::norm(std::complex<double>(sample));
    }
}

std::optional<std::string> LevelWatch::fault(Content content) const
{
    if (m_count == 0)
        return "it has no samples";
    if (m_energy / m_count - std::norm(m_sum / m_count) < silent_power)
        return "it is silent";
    if (content == Content::iq && m_without_quadrature == m_count)
        return "its Q is zero or the same as its I, so it may be audio: try --content audio";
    if (m_clipped > most_clipped * m_count)
        return fmt::format("{:.0f} % of its samples are clipped: lower the gain, or check --type",
                           100 * m_clipped / m_count);
    return std::nullopt;
}

} // namespace dsc
