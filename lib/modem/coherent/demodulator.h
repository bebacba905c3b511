// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "baseband.h"
#include "symbol_beliefs.h"

#include <dsc/protocol/heard_call.h>

namespace dsc::coherent {

/// Turns one transmission into scores for each of its slots, and learns the transmitter and the
/// path as it goes. There is one kind for a steady path, and one for a path that fades.
class Demodulator {
public:
    virtual ~Demodulator() = default;

    /// How many slots have been read.
    std::size_t size() const { return m_scores.size(); }

    /// Reads on until there are \p slots. A few at a time keep the model up with the transmitter.
    /// \returns false, having read none, if their samples have not all come
    bool read(std::size_t slots, const History& history);

    /// Reads all the slots again, by what is now known of the transmitter.
    virtual void reread() = 0;

    /// The call has \p slots. What follows does not count towards the model, as it may be noise.
    void end_call_at(std::size_t slots);

    /// Gives outside evidence about the first slots, which helps with the phase and the model.
    void set_priors(std::span<const SymbolScores> slots);

    const std::vector<SymbolScores>& scores() const { return m_scores; }
    const TransmitterModel& model() const { return m_model; }
    const Baseband& baseband() const { return m_baseband; }

    /// The time at which \p slot starts, in samples of the input.
    double time_of(double slot) const;

    /// In the input.
    double power() const { return levels().signal_power / std::pow(m_baseband.gain(), 2); }

    /// Signal over noise in a bit: Eb/N0.
    double bit_snr() const { return levels().signal_power * bit_samples / levels().noise_power; }

    /// Whether the model is that of a good transmitter, on a path that keeps its phase.
    virtual bool is_ordinary() const = 0;

    /// Whether the waveform shows that no samples were dropped in \p slot. On a path that fades it
    /// cannot, since any jump in it may be the path's.
    /// \param end the slot after the call's last
    virtual bool stays_in_step(std::size_t slot, std::size_t end) const = 0;

    /// \param noise_density of the quiet channel, if known: a strong call hides it
    SignalFigures figures(std::optional<double> noise_density) const;

    /// Takes the first \p slots out of \p history.
    virtual void subtract(std::size_t slots, History& history) const = 0;

protected:
    /// The means over the call, in a sample of the baseband.
    struct MeanLevels {
        double signal_power;
        double noise_power; ///< As if it were white at the density that it has near the tones.
    };

    using SoftBits = std::array<float, character_length>;

    Demodulator(const Scheme& scheme, const History& history, const Acquisition& acquisition);

    /// The slots from \p first on are new.
    virtual void read_from(std::size_t first) = 0;

    /// Gives m_beliefs the evidence of the slots from \p first on, and decides them.
    virtual void decide(std::size_t first) = 0;

    virtual void reestimate() = 0;
    virtual MeanLevels levels() const = 0;

    /// How far the carrier is from the middle of the baseband, in radians a sample.
    virtual double mean_carrier_omega() const = 0;

    /// The log-likelihood ratio of each bit of \p slot on its own.
    virtual SoftBits soft_bits(std::size_t slot) const = 0;

    /// Decides the slots from \p first on, scores them, and learns from them.
    void update(std::size_t first);

    /// The first slot whose beliefs are changed by the slots from \p first_new on.
    static std::size_t first_revisited(std::size_t first_new);

    /// The slots that the model is estimated from.
    std::size_t call_slots() const { return std::min(size(), m_call_slots); }

    Scheme m_scheme;
    Acquisition m_acquisition;
    Baseband m_baseband;
    TransmitterModel m_model;
    SymbolBeliefs m_beliefs;

private:
    void discard_if_sent_wrong(std::size_t dx_slot);

    std::vector<SymbolScores> m_scores;
    std::size_t m_call_slots = SIZE_MAX;
};

/// The kind that suits \p scheme.
std::unique_ptr<Demodulator> make_demodulator(const Scheme& scheme, const History& history,
                                              const Acquisition& acquisition);

} // namespace dsc::coherent
