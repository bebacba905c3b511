// SPDX-License-Identifier: GPL-3.0-or-later
#include "demodulator.h"

#include "../../dsp/vectorised.h"
#include "fading_demodulator.h"
#include "phase_demodulator.h"

namespace dsc::coherent {
namespace {

// A better model may move a slot by this much.
constexpr std::size_t lookahead_bits = 1;

// A bit whose own log-likelihood ratio is this large is as it was sent.
constexpr float sure_bit = 3;

// In up to one call of 2500, noise makes the same bit look surely wrong in both copies. So the two
// copies together must also have these log-odds against every valid symbol.
constexpr float sure_misspelling = 12;

// No model fits so well that a higher C/N0 could be measured.
constexpr double most_cn0 = 1e12;

float odds_against_nearest_symbol(std::span<const float> first, std::span<const float> repeat)
{
    float least = HUGE_VALF;
    for (const KeyedCharacter& character : keyed_characters) {
        float against = 0;
        for (std::size_t bit = 0; bit < character_length; ++bit) {
            const float for_y = first[bit] + repeat[bit];
            against += std::max(character[bit].tone == y_tone ? -for_y : for_y, 0.0F);
        }
        least = std::min(least, against);
    }
    return least;
}

} // namespace

Demodulator::Demodulator(const Scheme& scheme, const History& history,
                         const Acquisition& acquisition)
    : m_scheme(scheme),
      m_acquisition(acquisition),
      m_baseband(scheme, history, acquisition),
      m_model(acquisition.model)
{
}

bool Demodulator::read(std::size_t slots, const History& history)
{
    m_baseband.pull(history);
    if (m_model.first_sample(slots * character_length + lookahead_bits) >
        std::ssize(m_baseband.samples()))
        return false;
    const std::size_t first = size();
    m_scores.resize(slots);
    m_beliefs.resize(slots);
    read_from(first);
    return true;
}

std::size_t Demodulator::first_revisited(std::size_t first_new)
{
    // Their other copies, and the neighbours of those.
    return first_new - std::min(first_new, repeat_lag_slots + 2);
}

void Demodulator::update(std::size_t first)
{
    decide(first);
    for (std::size_t slot = first; slot < size(); ++slot) {
        m_scores[slot] = m_beliefs.scores(slot);
        // A copy that faded out says nothing against the other.
        if (const float best = greatest(m_scores[slot]);
            best < 0 && slot >= phasing_slots && slot < m_call_slots)
            for (float& score : m_scores[slot])
                score -= best;
    }
    for (std::size_t dx = first_format_slot; dx + repeat_lag_slots < size(); dx += 2)
        if (dx + repeat_lag_slots >= first)
            discard_if_sent_wrong(dx);
    if (size() <= m_call_slots)
        reestimate();
}

void Demodulator::discard_if_sent_wrong(std::size_t dx_slot)
{
    const std::size_t rx_slot = dx_slot + repeat_lag_slots;
    const SoftBits first = soft_bits(dx_slot);
    const SoftBits repeat = soft_bits(rx_slot);
    if (const auto word = misspelling(first, sure_bit);
        word && word == misspelling(repeat, sure_bit) &&
        odds_against_nearest_symbol(first, repeat) > sure_misspelling)
        m_scores[dx_slot] = m_scores[rx_slot] = {};
}

void Demodulator::end_call_at(std::size_t slots)
{
    m_call_slots = slots;
    m_beliefs.end_sequence_at(slots);
    reestimate();
}

void Demodulator::set_priors(std::span<const SymbolScores> slots)
{
    for (std::size_t slot = first_format_slot; slot < std::min(slots.size(), size()); ++slot)
        if (!phasing_character(slot))
            m_beliefs.set_prior(slot, slots[slot]);
    update(0);
}

double Demodulator::time_of(double slot) const
{
    return m_baseband.input_time(m_model.start + slot * character_length * m_model.bit_length);
}

SignalFigures Demodulator::figures(std::optional<double> noise_density) const
{
    const double hz_per_omega = m_scheme.baseband_rate_hz() / two_pi;
    ByTone<double> error_hz{};
    for (const std::size_t tone : {b_tone, y_tone})
        error_hz[tone] = m_model.omega[tone] * hz_per_omega - m_scheme.tone_hz(tone);
    // Plain tones have no carrier but the frequency midway between them.
    const double common_hz =
        m_scheme.phase_modulated ? 0 : (error_hz[b_tone] + error_hz[y_tone]) / 2;

    const double own_density = power() / (bit_snr() * m_scheme.baud());
    const double density =
        std::max(power() / most_cn0, std::min(own_density, noise_density.value_or(HUGE_VAL)));
    SignalFigures figures{"coherent", 10 * std::log10(power()),
                          m_acquisition.carrier_hz + mean_carrier_omega() * hz_per_omega +
                              common_hz};
    figures.cn0_dbhz = 10 * std::log10(power() / density);
    if (m_scheme.phase_modulated)
        figures.modulation_index = (m_model.depth[b_tone] + m_model.depth[y_tone]) / 2;
    figures.y_error_hz = error_hz[y_tone] - common_hz;
    figures.b_error_hz = error_hz[b_tone] - common_hz;
    return figures;
}

std::unique_ptr<Demodulator> make_demodulator(const Scheme& scheme, const History& history,
                                              const Acquisition& acquisition)
{
    if (scheme.fades())
        return std::make_unique<FadingDemodulator>(scheme, history, acquisition);
    return std::make_unique<PhaseDemodulator>(scheme, history, acquisition);
}

} // namespace dsc::coherent
