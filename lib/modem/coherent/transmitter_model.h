#pragma once

#include "scheme.h"

#include <optional>

namespace dsc::coherent {

/// What is known of one transmitter. With the phase at which a slot starts and the symbol in it,
/// this gives the phase of the tone at every moment. Times are in samples of the call's baseband.
struct TransmitterModel {
    double start = 0; ///< Of the first phasing bit.
    double bit_length = bit_samples;
    ByTone<double> omega{}; ///< In radians a sample.
    ByTone<double> depth{}; ///< The modulation index, or the relative amplitude of plain tones.

    /// The variance that the tone's phase gains in a slot, beyond what this explains.
    double phase_noise = 0.1;

    /// Set if the transmitter switches between two running oscillators, so that its phase jumps:
    /// how far Y was ahead of B at `start`.
    std::optional<double> y_phase_offset = {};

    double bit_start(std::size_t bit) const
    {
        return start + static_cast<double>(bit) * bit_length;
    }

    /// The first of the samples that stand for \p bit.
    std::ptrdiff_t first_sample(std::size_t bit) const { return std::lround(bit_start(bit) + 0.5); }

    /// Midway through those samples.
    double middle(std::size_t bit) const
    {
        return static_cast<double>(first_sample(bit)) + (bit_samples - 1) / 2.0;
    }

    /// How far the phase turns in the first \p bits of a slot, of which \p ones are Y.
    double phase_advance(std::size_t bits, std::size_t ones) const
    {
        const double y_bits = y_phase_offset ? 0 : static_cast<double>(ones);
        return (y_bits * omega[y_tone] + (static_cast<double>(bits) - y_bits) * omega[b_tone]) *
               bit_length;
    }

    /// The phase at \p time within \p bit, less the phase at which its slot started.
    double phase(std::size_t bit, std::size_t ones_before, std::size_t tone, double time) const
    {
        double radians = phase_advance(bit % character_length, ones_before) +
                         omega[tone] * (time - bit_start(bit));
        if (y_phase_offset && tone == y_tone)
            radians += *y_phase_offset + (omega[y_tone] - omega[b_tone]) * (bit_start(bit) - start);
        return radians;
    }

    /// The things that are estimated from the phase: both tones, the start and the bit length.
    /// Where the tones are switched the phase tells nothing of timing, and `y_phase_offset` is
    /// third.
    static constexpr std::size_t parameters = 4;

    TransmitterModel adjusted(const std::array<double, parameters>& by) const
    {
        TransmitterModel model = *this;
        model.omega[b_tone] += by[0];
        model.omega[y_tone] += by[1];
        (y_phase_offset ? *model.y_phase_offset : model.start) += by[2];
        model.bit_length += y_phase_offset ? 0 : by[3];
        return model;
    }
};

/// One bit of a character.
struct KeyedBit {
    std::size_t tone;
    std::size_t ones_before;
};

using KeyedCharacter = std::array<KeyedBit, character_length>;

inline constexpr auto keyed_characters = [] {
    std::array<KeyedCharacter, symbol_count> all{};
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
        for (std::size_t index = 0, ones = 0; index < character_length; ++index) {
            const std::size_t tone = character_bit(static_cast<Symbol>(symbol), index) ? 1 : 0;
            all[symbol][index] = {tone, ones};
            ones += tone;
        }
    return all;
}();

constexpr std::size_t ones_in(std::size_t symbol)
{
    return keyed_characters[symbol].back().ones_before + keyed_characters[symbol].back().tone;
}

} // namespace dsc::coherent
