#include "phase_demodulator.h"

#include "../../dsp/vectorised.h"
#include "replica.h"

namespace dsc::coherent {
namespace {

// A better fit may move a slot by this much.
constexpr std::size_t lookahead_bits = 1;

// New slots change what is believed of this many before them.
constexpr std::size_t revisited_slots = repeat_lag_slots + 2;

// The carrier's frequency is taken over this many slots either side.
constexpr std::size_t carrier_slots = 10;

// A bit that is this many nats from doubt, on its own, is as it was sent.
constexpr float sure_bit = 3;

constexpr double loud_bit_snr = 8;

Hypothesis best_in(const SlotTable& correlations, std::optional<Symbol> known)
{
    std::array<float, symbol_count> tops{};
    std::ranges::transform(correlations, tops.begin(), greatest<phase_steps>);
    const auto symbol =
        known.value_or(static_cast<Symbol>(std::ranges::max_element(tops) - tops.begin()));
    const ByPhase& row = correlations[symbol];
    return {symbol, static_cast<std::size_t>(std::ranges::max_element(row) - row.begin())};
}

} // namespace

Demodulator::Demodulator(const Scheme& scheme, const History& history,
                         const Acquisition& acquisition)
    : m_scheme(scheme),
      m_acquisition(acquisition),
      m_selector(scheme.input_rate_hz(), scheme.baseband_rate_hz(), scheme.passband,
                 acquisition.carrier_hz),
      m_pulled(acquisition.origin),
      m_model(acquisition.model),
      m_estimator(scheme, acquisition.model),
      m_correlator(scheme)
{
    m_gain = normalising_gain(history.between(m_pulled, std::llround(time_of(phasing_slots))));
}

double Demodulator::time_of(double slot) const
{
    return static_cast<double>(m_acquisition.origin) +
           (m_model.start + slot * character_length * m_model.bit_length) *
               static_cast<double>(m_scheme.input_bit_samples) / bit_samples;
}

void Demodulator::pull(const History& history)
{
    // Something far louder than the phasing must not overflow.
    constexpr float loudest = 1e5F;
    const std::size_t old = m_baseband.size();
    m_selector.process(history.between(m_pulled, history.end()), m_baseband);
    m_pulled = history.end();
    for (Iq& sample : std::span(m_baseband).subspan(old))
        sample = {std::clamp(sample.real() * m_gain, -loudest, loudest),
                  std::clamp(sample.imag() * m_gain, -loudest, loudest)};
}

double Demodulator::carrier_omega(std::size_t slot) const
{
    if (!m_scheme.phase_modulated)
        return 0;
    const std::size_t last = std::min(slot + carrier_slots, fitted_slots());
    Iq rotation;
    for (std::size_t each = last - std::min(last, 2 * carrier_slots); each + 1 < last; ++each) {
        // Each counts by its steadiness, so that a burst of noise pulls nothing.
        const SlotMeasure& one = m_measures[each];
        const SlotMeasure& next = m_measures[each + 1];
        if (const float residual_power = one.residual_power + next.residual_power;
            residual_power > 0)
            rotation += next.gain * std::conj(one.gain) / (residual_power + power_of(one.gain));
    }
    return last < phasing_slots ? 0 : std::arg(rotation) / slot_samples;
}

void Demodulator::load(std::size_t slot)
{
    m_correlator.load(m_baseband, slot, m_model, carrier_omega(slot));
}

/// The slot must be loaded.
void Demodulator::measure(std::size_t slot, Hypothesis decision)
{
    const SlotMeasure measured = m_correlator.measure(decision, m_bit_correlations[slot]);
    m_measures.resize(std::max(size(), slot + 1));
    m_measures[slot] = measured;
    m_estimator.note(slot, measured);
}

void Demodulator::correlate(std::size_t slot, bool is_new)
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

std::optional<unsigned> Demodulator::misspelling_in(std::size_t slot) const
{
    const Trellis::Levels usual = m_levels.at(slot, m_levels.median_residual());
    std::array<float, character_length> soft_bits{};
    std::ranges::transform(m_bit_correlations[slot], soft_bits.begin(), [&](ByTone<float> fits) {
        return 2 * usual.amplitude / usual.noise * (fits[y_tone] - fits[b_tone]);
    });
    return misspelling(soft_bits, sure_bit);
}

/// Decides the slots from \p first on, and learns from them.
void Demodulator::decide(std::size_t first, int rounds)
{
    m_trellis.forward_backward(first, m_model, rounds);
    for (std::size_t slot = first; slot < size(); ++slot) {
        m_scores[slot] = m_trellis.scores(slot);
        // A copy that faded out says nothing against the other.
        if (const float best = greatest(m_scores[slot]);
            best < 0 && slot >= phasing_slots && slot < m_call_slots)
            for (float& score : m_scores[slot])
                score -= best;
        if (m_trellis.decision(slot) != m_measures[slot].decision) {
            load(slot);
            measure(slot, m_trellis.decision(slot));
        }
    }
    for (std::size_t dx = first_format_slot; dx + repeat_lag_slots < size(); dx += 2)
        if (const auto word = misspelling_in(dx);
            word && word == misspelling_in(dx + repeat_lag_slots))
            m_scores[dx] = m_scores[dx + repeat_lag_slots] = {};
    if (size() <= m_call_slots)
        reestimate();
}

void Demodulator::reestimate()
{
    const auto fitted = std::span(m_measures).first(fitted_slots());
    m_levels = LevelProfile(m_scheme, fitted);
    m_model = m_estimator.estimate(fitted, m_levels);
}

bool Demodulator::read(std::size_t slots, const History& history)
{
    pull(history);
    if (m_model.first_sample(slots * character_length + lookahead_bits) > std::ssize(m_baseband))
        return false;
    const std::size_t old = size();
    m_trellis.resize(slots);
    m_scores.resize(slots);
    m_bit_correlations.resize(slots);
    for (std::size_t slot = old; slot < slots; ++slot)
        correlate(slot, true);
    if (old != 0) {
        decide(old - revisited_slots, 2);
        return true;
    }

    // The phasing has been measured, which gives the levels to weigh it by.
    m_levels = LevelProfile(m_scheme, m_measures);
    reread();
    reread();
    return true;
}

void Demodulator::reread()
{
    for (std::size_t slot = 0; slot < size(); ++slot)
        correlate(slot, false);
    decide(0, 2);
}

void Demodulator::end_call_at(std::size_t slots)
{
    m_call_slots = slots;
    m_trellis.end_sequence_at(slots);
    reestimate();
}

void Demodulator::set_priors(std::span<const SymbolScores> slots)
{
    for (std::size_t slot = first_format_slot; slot < std::min(slots.size(), size()); ++slot)
        if (!phasing_character(slot))
            m_trellis.set_prior(slot, slots[slot]);
    decide(0, 2);
}

double Demodulator::bit_snr() const
{
    return m_levels.signal_power() * bit_samples / m_levels.noise();
}

SignalFigures Demodulator::figures(std::optional<double> noise_density) const
{
    const double hz_per_omega = m_scheme.baseband_rate_hz() / two_pi;
    ByTone<double> error_hz{};
    for (const std::size_t tone : {b_tone, y_tone})
        error_hz[tone] = m_model.omega[tone] * hz_per_omega - m_scheme.tone_hz(tone);
    double drift_hz = 0;
    for (std::size_t slot = 0; slot < fitted_slots(); ++slot)
        drift_hz += carrier_omega(slot) * hz_per_omega / static_cast<double>(fitted_slots());
    if (!m_scheme.phase_modulated)
        drift_hz = (error_hz[b_tone] + error_hz[y_tone]) / 2;
    const double common_hz = m_scheme.phase_modulated ? 0 : drift_hz;

    const double to_input = 1 / (double{m_gain} * m_gain);
    // No model fits so well that more than this could be measured.
    constexpr double most_cn0 = 1e12;
    const double density = std::max(
        power() / most_cn0, std::min(m_levels.noise() * to_input / m_scheme.baseband_rate_hz(),
                                     noise_density.value_or(HUGE_VAL)));
    SignalFigures figures{"coherent", 10 * std::log10(power()),
                          m_acquisition.carrier_hz + drift_hz};
    figures.cn0_dbhz = 10 * std::log10(power() / density);
    if (m_scheme.phase_modulated)
        figures.modulation_index = (m_model.depth[b_tone] + m_model.depth[y_tone]) / 2;
    figures.y_error_hz = error_hz[y_tone] - common_hz;
    figures.b_error_hz = error_hz[b_tone] - common_hz;
    return figures;
}

void Demodulator::subtract(std::size_t slots, History& history) const
{
    Replica replica(m_scheme, m_acquisition, m_model.depth, m_gain);
    for (std::size_t slot = 0; slot < slots; ++slot)
        replica.subtract_slot(slot, m_measures[slot], carrier_omega(slot), history);
    // That costs a call beneath it something, so a weak lead is better left.
    if (m_scheme.phase_modulated && bit_snr() > loud_bit_snr)
        replica.subtract_lead(std::llround(time_of(0)), history);
}

} // namespace dsc::coherent
