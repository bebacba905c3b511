#pragma once

#include "transmitter_model.h"

namespace dsc::coherent {

/// The phase of the tone at the start of a slot is one of this many.
inline constexpr std::size_t phase_steps = 32;
inline constexpr double radians_per_step = two_pi / phase_steps;

using ByPhase = std::array<float, phase_steps>;

/// A number for each thing that a slot can be: a symbol, and the phase at which it starts.
using SlotTable = std::array<ByPhase, symbol_count>;

/// For each bit of a slot and each tone, the correlation at the best phase with a waveform of unit
/// power. It owes nothing to the bits around it.
using BitCorrelations = std::array<ByTone<float>, character_length>;

struct Hypothesis {
    Symbol symbol;
    std::size_t phase;

    bool operator==(const Hypothesis&) const = default;
};

/// What a slot shows if it is what was chosen.
struct SlotMeasure {
    struct Tone {
        int bits = 0;
        double phase_error = 0; ///< Of its bits, from the chosen phase and the fit.
        double depth = 0;
    };

    Hypothesis decision{};
    TransmitterModel model;   ///< Under which it was measured.
    Iq gain;                  ///< The carrier's amplitude, and its phase in the middle of the slot.
    float residual_power = 0; ///< The power that is left unexplained.
    float noise = 0;          ///< The same, but only what could be mistaken for the other tone.
    /// The energy that is explained only if each bit may have a phase and gain of its own.
    float incoherent_energy = 0;

    ByTone<Tone> tones;
};

/// Compares the samples of one slot with the whole waveform of every character.
class SlotCorrelator {
public:
    explicit SlotCorrelator(const Scheme& scheme) : m_scheme(scheme) {}

    /// Takes up a slot, for the functions below.
    /// \param carrier_omega how fast the carrier still turns in \p baseband, in radians a sample
    void load(std::span<const Iq> baseband, std::size_t slot, const TransmitterModel& model,
              double carrier_omega);

    /// Fills \p correlations. A carrier's own phase need not be known: over a whole
    /// character, taking the magnitude costs next to nothing.
    /// \returns how each bit matches on its own
    BitCorrelations correlate(SlotTable& correlations) const;

    SlotMeasure measure(Hypothesis decision, const BitCorrelations& bits) const;

    /// The energy of \p symbol at a gain of 1.
    float energy_of(std::size_t symbol) const;

private:
    using Bit = std::array<Iq, bit_samples>;

    /// One bit of one tone, for each phase that it may have in its middle.
    struct Waveforms {
        double depth = 0;
        std::array<ByPhase, bit_samples> real;
        std::array<ByPhase, bit_samples> imaginary;
        std::array<Bit, phase_steps> by_phase;
        std::array<Bit, phase_steps> bare_tone;
    };

    void shape(std::size_t tone, double depth);
    double steps_at(std::size_t index, KeyedBit bit) const;

    Scheme m_scheme;
    ByTone<Waveforms> m_waveforms{};
    TransmitterModel m_model;
    std::size_t m_first_bit = 0;
    std::array<Bit, character_length> m_bits{};
};

} // namespace dsc::coherent
