#pragma once

#include "levels.h"

namespace dsc::coherent {

/// Estimates a transmitter's tones, clock and depth from the slots read so far.
///
/// A Kalman filter follows the tone's phase, with the parameters of the Fit as constant states. It
/// is run for a good transmitter and for several poorer ones, and the likeliest stands: a weak call
/// gets the narrow tracking that it needs, and a wayward one is still followed.
class Fitter {
public:
    /// \param first_guess from the phasing sequence; errors are reckoned from it
    Fitter(const Scheme& scheme, const Fit& first_guess);

    /// Takes what \p slot measured, in place of what it did before.
    void note(std::size_t slot, const SlotMeasure& measure);

    /// \param slots from the first on; each has been noted
    Fit fit(std::span<const SlotMeasure> slots, const LevelProfile& levels) const;

    using Slopes = std::array<double, Fit::parameters>;

    /// A phase by the first guess, and how it changes with each parameter.
    struct Linearised {
        double phase = 0;
        Slopes slopes{};
    };

    struct Observation {
        /// The phase at which each tone puts the slot's start, by the first guess.
        ByTone<Linearised> tones;
        Linearised turn;
    };

private:
    Linearised linearised(const auto& phase_by) const;
    ByTone<double> depths(std::span<const SlotMeasure> slots, const LevelProfile& levels) const;

    Scheme m_scheme;
    Fit m_first_guess;
    std::array<Fit, Fit::parameters> m_nudged;
    std::vector<Observation> m_observations;
};

} // namespace dsc::coherent
