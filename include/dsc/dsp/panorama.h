// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/dsp/spectrum.h>

#include <cstdint>

namespace dsc {

/// Makes the rows of a waterfall of a radio's whole band. It transforms only a few frames of each
/// row, spread evenly, so its cost does not grow with the sample rate.
class Panorama {
public:
    static constexpr std::size_t bins = 1024;
    static constexpr double row_s = 0.25;

    /// From the lowest frequency to the highest, in whole decibels below full scale.
    using Levels = std::vector<std::uint8_t>;

    explicit Panorama(double rate_hz);

    /// \returns the rows that \p samples complete
    std::vector<Levels> process(std::span<const Iq> samples);

private:
    Levels finish_row();

    Spectrum m_spectrum{bins};
    std::size_t m_frames_a_row;
    std::size_t m_stride; // from the start of one frame to that of the next
    std::size_t m_place = 0;
    std::size_t m_frames = 0;
    std::vector<float> m_power = std::vector<float>(bins);
};

} // namespace dsc
