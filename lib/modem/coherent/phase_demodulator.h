// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "demodulator.h"
#include "parameter_estimator.h"

namespace dsc::coherent {

/// For VHF and its audio, where both tones take one path. It correlates each slot with every
/// character, follows the tone's phase on a trellis, and estimates the transmitter from its
/// decisions.
class PhaseDemodulator final : public Demodulator {
public:
    PhaseDemodulator(const Scheme& scheme, const History& history, const Acquisition& acquisition);

    void reread() override;
    bool is_ordinary() const override;
    bool stays_in_step(std::size_t slot, std::size_t end) const override;

    /// It also takes out the bare carrier that may lead them.
    void subtract(std::size_t slots, History& history) const override;

private:
    void read_from(std::size_t first) override;
    void decide(std::size_t first) override;
    void reestimate() override;
    MeanLevels levels() const override { return {m_levels.signal_power(), m_levels.noise()}; }
    double mean_carrier_omega() const override;
    SoftBits soft_bits(std::size_t slot) const override;

    double carrier_omega(std::size_t slot) const;
    void load(std::size_t slot);
    void measure(std::size_t slot, Hypothesis decision);
    void correlate(std::size_t slot, bool is_new);

    ParameterEstimator m_estimator;
    LevelProfile m_levels;
    SlotCorrelator m_correlator;
    PhaseTrellis m_trellis;
    std::vector<SlotMeasure> m_measures;
    std::vector<BitCorrelations> m_bit_correlations;
};

} // namespace dsc::coherent
