#pragma once

#include "scheme.h"

#include <optional>

namespace dsc::coherent {

/// What is known of one transmitter. With the phase at which a slot starts and the symbol in it,
/// this gives the phase of the tone at every moment. Times are in samples of the call's baseband.
struct Fit {
    double start = 0; ///< Of the first phasing bit.
    double bit_length = bit_samples;
    ByTone<double> speed{}; ///< In radians a sample.
    ByTone<double> depth{}; ///< The modulation index, or the relative amplitude of plain tones.

    /// The variance that the tone's phase gains in a slot, beyond what this explains.
    double wander = 0.1;

    /// Set if the transmitter switches between two running oscillators, so that its phase jumps:
    /// how far Y was ahead of B at `start`.
    std::optional<double> y_lead = {};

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
    double turn(std::size_t bits, std::size_t ones) const
    {
        const double y_bits = y_lead ? 0 : static_cast<double>(ones);
        return (y_bits * speed[y_tone] + (static_cast<double>(bits) - y_bits) * speed[b_tone]) *
               bit_length;
    }

    /// The phase at \p time within \p bit, less the phase at which its slot started.
    double phase(std::size_t bit, std::size_t ones_before, std::size_t tone, double time) const
    {
        double radians =
            turn(bit % character_length, ones_before) + speed[tone] * (time - bit_start(bit));
        if (y_lead && tone == y_tone)
            radians += *y_lead + (speed[y_tone] - speed[b_tone]) * (bit_start(bit) - start);
        return radians;
    }

    /// The things that are estimated from the phase: both tones, the start and the bit length.
    /// Where the tones are switched the phase tells nothing of timing, and `y_lead` is third.
    static constexpr std::size_t parameters = 4;

    Fit adjusted(const std::array<double, parameters>& by) const
    {
        Fit fit = *this;
        fit.speed[b_tone] += by[0];
        fit.speed[y_tone] += by[1];
        (y_lead ? *fit.y_lead : fit.start) += by[2];
        fit.bit_length += y_lead ? 0 : by[3];
        return fit;
    }
};

/// One bit of a character.
struct KeyedBit {
    std::size_t tone;
    std::size_t ones_before;
};

using Spelling = std::array<KeyedBit, character_length>;

inline constexpr auto spellings = [] {
    std::array<Spelling, symbol_count> all{};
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
    return spellings[symbol].back().ones_before + spellings[symbol].back().tone;
}

} // namespace dsc::coherent
