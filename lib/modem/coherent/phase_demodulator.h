#pragma once

#include "acquisition.h"
#include "parameter_estimator.h"

#include <dsc/protocol/heard_call.h>

namespace dsc::coherent {

/// Turns one transmission into scores for each of its slots, and learns the transmitter as it goes.
class Demodulator {
public:
    Demodulator(const Scheme& scheme, const History& history, const Acquisition& acquisition);

    /// How many slots have been read.
    std::size_t size() const { return m_measures.size(); }

    /// Reads on until there are \p slots. A few at a time keep the fit up with the transmitter.
    /// \returns false, having read none, if their samples have not all come
    bool read(std::size_t slots, const History& history);

    /// Reads all the slots again, by what is now known of the transmitter.
    void reread();

    /// The call has \p slots. What follows does not count towards the fit, as it may be noise.
    void end_call_at(std::size_t slots);

    /// Gives outside evidence about the first slots, which helps with the phase and the fit.
    void set_priors(std::span<const SymbolScores> slots);

    const std::vector<SymbolScores>& scores() const { return m_scores; }

    /// The time at which \p slot starts, in samples of the input.
    double time_of(double slot) const;

    /// In the input.
    double power() const { return m_levels.signal_power() / (double{m_gain} * m_gain); }

    /// Signal over noise in a bit.
    double bit_snr() const;

    /// \param noise_density of the quiet channel, if known: a strong call hides it
    SignalFigures figures(std::optional<double> noise_density) const;

    /// Takes the first \p slots out of \p history, and the bare carrier that may lead them.
    void subtract(std::size_t slots, History& history) const;

private:
    void pull(const History& history);
    std::size_t fitted_slots() const { return std::min(size(), m_call_slots); }
    double carrier_omega(std::size_t slot) const;
    void load(std::size_t slot);
    void measure(std::size_t slot, Hypothesis decision);
    void correlate(std::size_t slot, bool is_new);
    void decide(std::size_t first, int rounds);
    void reestimate();
    std::optional<unsigned> misspelling_in(std::size_t slot) const;

    Scheme m_scheme;
    Acquisition m_acquisition;
    Resampler m_selector;
    std::int64_t m_pulled;
    float m_gain = 0;
    std::vector<Iq> m_baseband;

    TransmitterModel m_model;
    ParameterEstimator m_estimator;
    LevelProfile m_levels;
    SlotCorrelator m_correlator;
    Trellis m_trellis;
    std::vector<SlotMeasure> m_measures;
    std::vector<BitCorrelations> m_bit_correlations;
    std::vector<SymbolScores> m_scores;
    std::size_t m_call_slots = SIZE_MAX;
};

} // namespace dsc::coherent
