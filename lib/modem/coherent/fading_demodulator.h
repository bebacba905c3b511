// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "demodulator.h"
#include "path_estimator.h"

namespace dsc::coherent {

/// For MF and HF, where each tone fades on its own in amplitude and phase. A steady path is the
/// case of the least Doppler spread.
class FadingDemodulator final : public Demodulator {
public:
    FadingDemodulator(const Scheme& scheme, const History& history, const Acquisition& acquisition);

    void reread() override;
    bool is_ordinary() const override { return false; }
    bool stays_in_step(std::size_t /*slot*/, std::size_t /*end*/) const override { return false; }
    void subtract(std::size_t slots, History& history) const override;

private:
    void read_from(std::size_t first) override;
    void decide(std::size_t first) override;
    void reestimate() override;
    MeanLevels levels() const override { return {m_levels.signal_power(), m_levels.noise_power()}; }
    double mean_carrier_omega() const override { return 0; }
    SoftBits soft_bits(std::size_t slot) const override;

    void observe();

    double m_doppler_cycles;
    ToneLevels m_levels;
    std::vector<BitObservation> m_bits;
    std::vector<Symbol> m_decisions;
};

} // namespace dsc::coherent
