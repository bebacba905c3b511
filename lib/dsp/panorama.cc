// SPDX-License-Identifier: GPL-3.0-or-later
#include <dsc/dsp/panorama.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace dsc {
namespace {

// The mean of this many leaves about 1 dB of speckle in the noise.
constexpr std::size_t most_frames = 16;

} // namespace

Panorama::Panorama(double rate_hz)
    : m_frames_a_row(std::clamp<std::size_t>(static_cast<std::size_t>(row_s * rate_hz) / bins, 1,
                                             most_frames)),
      m_stride(std::max(bins, static_cast<std::size_t>(row_s * rate_hz) / m_frames_a_row))
{
}

std::vector<Panorama::Levels> Panorama::process(std::span<const Iq> samples)
{
    std::vector<Levels> rows;
    const auto add_frame = [&](std::span<const float> power) {
        std::ranges::transform(m_power, power, m_power.begin(), std::plus());
        if (++m_frames == m_frames_a_row)
            rows.push_back(finish_row());
    };
    while (!samples.empty()) {
        const bool is_in_frame = m_place < bins;
        const std::size_t count =
            std::min(samples.size(), (is_in_frame ? bins : m_stride) - m_place);
        if (is_in_frame)
            m_spectrum.process(samples.first(count), add_frame);
        samples = samples.subspan(count);
        m_place = (m_place + count) % m_stride;
    }
    return rows;
}

Panorama::Levels Panorama::finish_row()
{
    const auto frames = static_cast<float>(std::exchange(m_frames, 0));
    Levels levels;
    for (float& power : m_power) {
        const float below_db = -10 * std::log10(std::exchange(power, 0) / frames);
        levels.push_back(below_db < UINT8_MAX
                             ? static_cast<std::uint8_t>(std::lround(std::max(below_db, 0.0F)))
                             : UINT8_MAX);
    }
    return levels;
}

} // namespace dsc
