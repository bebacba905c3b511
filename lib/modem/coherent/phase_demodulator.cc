// SPDX-License-Identifier: GPL-3.0-or-later
#include "phase_demodulator.h"

#include "../../dsp/vectorised.h"
#include "replica.h"

namespace dsc::coherent {
namespace {

// The carrier's frequency is taken over this many slots either side.
constexpr std::size_t carrier_slots = 10;

// From this Eb/N0 on, a call's lead harms what is beneath it more than its removal does.
constexpr double loud_bit_snr = 8;

// From this Eb/N0 on, each slot is clear enough on its own that a second round changes nothing.
constexpr double clear_bit_snr = 15;

// The standard allows 0.2, and a weak call's index is measured to about as much.
constexpr double lawful_index_error = 0.4;

// Slots that are out of step leave more unexplained. At 43 dB-Hz it is over 1.2 times as much after
// all but about one gap in 170, and noise alone changes it by up to 6 %.
constexpr float least_residual_out_of_step = 1.15F;

float mean_residual(std::span<const SlotMeasure> slots)
{
    float sum = 0;
    for (const SlotMeasure& slot : slots)
        sum += slot.residual_power;
    return sum / static_cast<float>(slots.size());
}

Hypothesis best_in(const SlotTable& correlations, std::optional<Symbol> known)
{
    BySymbol tops{};
    std::ranges::transform(correlations, tops.begin(), greatest<phase_steps>);
    const auto symbol = known.value_or(static_cast<Symbol>(place_of_greatest(tops)));
    return {symbol, place_of_greatest(correlations[symbol])};
}

} // namespace

PhaseDemodulator::PhaseDemodulator(const Scheme& scheme, const History& history,
                                   const Acquisition& acquisition)
    : Demodulator(scheme, history, acquisition),
      m_estimator(scheme, acquisition.model),
      m_correlator(scheme)
{
}

void PhaseDemodulator::read_from(std::size_t first)
{
    m_trellis.resize(size());
    m_bit_correlations.resize(size());
    for (std::size_t slot = first; slot < size(); ++slot)
        correlate(slot, true);
    if (first != 0) {
        update(first_revisited(first));
        return;
    }

    // The phasing has been measured, which gives the levels to weigh it by.
    m_levels = LevelProfile(m_scheme, m_measures);
    reread();
    reread();
}

void PhaseDemodulator::reread()
{
    for (std::size_t slot = 0; slot < size(); ++slot)
        correlate(slot, false);
    update(0);
}

bool PhaseDemodulator::is_ordinary() const
{
    const double index = (m_model.depth[b_tone] + m_model.depth[y_tone]) / 2;
    return !m_model.flat_fm && !m_model.y_phase_offset &&
           (!m_scheme.phase_modulated || std::abs(index - modulation_index) <= lawful_index_error);
}

bool PhaseDemodulator::stays_in_step(std::size_t slot, std::size_t end) const
{
    const auto call = std::span(m_measures).first(end);
    return slot + 1 < end && mean_residual(call.subspan(slot + 1)) <
                                 least_residual_out_of_step * mean_residual(call.first(slot));
}

void PhaseDemodulator::correlate(std::size_t slot, bool is_new)
{
    load(slot);
    SlotTable correlations;
    m_bit_correlations[slot] = m_correlator.correlate(correlations);
    measure(slot,
            is_new ? best_in(correlations, phasing_character(slot)) : m_measures[slot].decision);
    if (is_new && slot < phasing_slots)
        return;
    m_trellis.set_likelihood(slot, correlations, m_correlator,
                             m_levels.at(slot, m_measures[slot].residual_power));
}

void PhaseDemodulator::load(std::size_t slot)
{
    m_correlator.load(m_baseband, slot, m_model, carrier_omega(slot));
}

/// The slot must be loaded.
void PhaseDemodulator::measure(std::size_t slot, Hypothesis decision)
{
    const SlotMeasure measured = m_correlator.measure(decision, m_bit_correlations[slot]);
    m_measures.resize(std::max(m_measures.size(), slot + 1));
    m_measures[slot] = measured;
    m_estimator.note(slot, measured);
}

void PhaseDemodulator::decide(std::size_t first)
{
    m_trellis.forward_backward(first, m_model, m_beliefs);
    // The second round carries what each copy has learnt to the other. The phasing has no copies.
    if (size() > phasing_slots && bit_snr() < clear_bit_snr)
        m_trellis.forward_backward(first, m_model, m_beliefs);
    for (std::size_t slot = first; slot < size(); ++slot)
        if (m_trellis.decision(slot) != m_measures[slot].decision) {
            load(slot);
            measure(slot, m_trellis.decision(slot));
        }
}

void PhaseDemodulator::reestimate()
{
    const auto measures = std::span(m_measures).first(call_slots());
    m_levels = LevelProfile(m_scheme, measures);
    m_model = m_estimator.estimate(measures, m_levels);
}

double PhaseDemodulator::carrier_omega(std::size_t slot) const
{
    if (!m_scheme.phase_modulated)
        return 0;
    const std::size_t last = std::min({slot + carrier_slots, call_slots(), m_measures.size()});
    Iq rotation;
    for (std::size_t each = last - std::min(last, 2 * carrier_slots); each + 1 < last; ++each) {
        // Each counts by its steadiness, so that a burst of noise pulls nothing.
        const SlotMeasure& one = m_measures[each];
        const SlotMeasure& next = m_measures[each + 1];
        if (const float residual =
                one.residual_power / one.weight + next.residual_power / next.weight;
            residual > 0)
            rotation += next.gain * std::conj(one.gain * one.carrier_step) /
                        (residual + power_of(one.gain));
    }
    return last < phasing_slots ? 0 : std::arg(rotation) / slot_samples;
}

double PhaseDemodulator::mean_carrier_omega() const
{
    double sum = 0;
    for (std::size_t slot = 0; slot < call_slots(); ++slot)
        sum += carrier_omega(slot);
    return sum / static_cast<double>(call_slots());
}

Demodulator::SoftBits PhaseDemodulator::soft_bits(std::size_t slot) const
{
    const PhaseTrellis::Levels usual = m_levels.at(slot, m_levels.median_residual());
    SoftBits bits{};
    std::ranges::transform(m_bit_correlations[slot], bits.begin(), [&](ByTone<float> tones) {
        return 2 * usual.amplitude / usual.noise * (tones[y_tone] - tones[b_tone]);
    });
    return bits;
}

void PhaseDemodulator::subtract(std::size_t slots, History& history) const
{
    Replica replica(m_scheme, m_acquisition, m_model.depth, m_baseband.gain());
    for (std::size_t slot = 0; slot < slots; ++slot)
        replica.subtract_slot(slot, m_measures[slot], carrier_omega(slot), history);
    if (m_scheme.phase_modulated && bit_snr() > loud_bit_snr)
        replica.subtract_lead(std::llround(time_of(0)), history);
}

} // namespace dsc::coherent
