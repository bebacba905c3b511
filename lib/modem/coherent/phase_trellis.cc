#include "phase_trellis.h"

#include "../../dsp/vectorised.h"

#include <bit>

namespace dsc::coherent {
namespace {

using ByWeight = Trellis::ByWeight;
using BySymbol = Trellis::BySymbol;

// The chance that a slot holds another character than was meant, or that the phase jumps.
constexpr float outlier_probability = 1e-4F;
constexpr float phase_jump_probability = 3e-4F;

// In steps squared. A narrower spread would not survive the rounding of its centre to a step.
constexpr double min_transition_variance = 0.2;

constexpr auto weight_class = [] {
    std::array<std::size_t, symbol_count> classes{};
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
        classes[symbol] = static_cast<std::size_t>(
            std::ranges::find(Trellis::weights, ones_in(symbol)) - Trellis::weights.begin());
    return classes;
}();

template <typename Array>
Array filled(float value)
{
    Array values;
    values.fill(value);
    return values;
}

/// Good to one part in 5000, and never below e^-40, so that no product becomes subnormal.
float quick_exp(float nats)
{
    const float bits = std::max(nats, -40.0F) * std::numbers::log2e_v<float> + 127;
    const auto whole = static_cast<std::int32_t>(bits);
    const float part = bits - static_cast<float>(whole);
    return std::bit_cast<float>(whole << 23) *
           (1 + part * (0.6951786F + part * (0.2261487F + part * 0.0786727F)));
}

/// \returns the greatest log-likelihood, which \p likelihood is relative to
DSC_VECTORISED float exponentiate(const SlotTable& correlations, float scale, const BySymbol& costs,
                                  SlotTable& likelihood)
{
    auto tops = filled<ByPhase>(-HUGE_VALF);
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
        for (std::size_t phase = 0; phase < phase_steps; ++phase) {
            const float nats = scale * correlations[symbol][phase] - costs[symbol];
            tops[phase] = nats > tops[phase] ? nats : tops[phase];
        }
    const float top = greatest(tops);
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        const float bias = costs[symbol] + top;
        ByPhase row = correlations[symbol];
        for (float& value : row)
            value = quick_exp(scale * value - bias);
        likelihood[symbol] = row;
    }
    return top;
}

/// For each weight of character, the chance that the phase moves on by each number of steps.
ByWeight transitions_of(const TransmitterModel& model)
{
    const double variance =
        std::max(model.phase_noise / std::pow(radians_per_step, 2), min_transition_variance);
    ByWeight transitions;
    for (std::size_t weight = 0; weight < transitions.size(); ++weight) {
        const double phase_advance =
            model.phase_advance(character_length, Trellis::weights[weight]);
        for (std::size_t step = 0; step < phase_steps; ++step) {
            const double miss =
                wrapped(static_cast<double>(step) * radians_per_step - phase_advance) /
                radians_per_step;
            transitions[weight][step] = quick_exp(static_cast<float>(-miss * miss / variance / 2));
        }
        const float sum = sum_of(transitions[weight]);
        for (float& probability : transitions[weight])
            probability = probability / sum + phase_jump_probability / phase_steps;
    }
    return transitions;
}

/// Adds \p values to \p sum, moved on or back by \p moves.
void add_convolved(const ByPhase& values, const ByPhase& transitions, bool back, ByPhase& sum)
{
    std::array<float, 2 * phase_steps> ring;
    std::ranges::copy(values, std::ranges::copy(values, ring.begin()).out);
    ByPhase total = sum;
    for (std::size_t step = 0; step < phase_steps; ++step) {
        const float* from = &ring[back ? step : phase_steps - step];
        for (std::size_t phase = 0; phase < phase_steps; ++phase)
            total[phase] += transitions[step] * from[phase];
    }
    sum = total;
}

ByWeight sum_by_weight(const SlotTable& likelihood, const BySymbol& prior)
{
    ByWeight sums{};
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        ByPhase& sum = sums[weight_class[symbol]];
        for (std::size_t phase = 0; phase < phase_steps; ++phase)
            sum[phase] += prior[symbol] * likelihood[symbol][phase];
    }
    return sums;
}

ByPhase product(ByPhase left, const ByPhase& right)
{
    for (std::size_t phase = 0; phase < phase_steps; ++phase)
        left[phase] *= right[phase];
    return left;
}

/// With a mean of 1, and nothing quite impossible.
ByPhase normalised(ByPhase values)
{
    const float gain = phase_steps / sum_of(values);
    for (float& value : values)
        value = value * gain + 1e-7F;
    return values;
}

DSC_VECTORISED ByPhase step_forward(const SlotTable& likelihood, const BySymbol& prior,
                                    const ByPhase& alpha, const ByWeight& transitions)
{
    const ByWeight sums = sum_by_weight(likelihood, prior);
    ByPhase next{};
    for (std::size_t weight = 0; weight < transitions.size(); ++weight)
        add_convolved(product(alpha, sums[weight]), transitions[weight], false, next);
    return normalised(next);
}

/// \param context set to how well each weight and phase suits the other slots
/// \param evidence set to the likelihood of each symbol in that context
DSC_VECTORISED ByPhase step_back(const SlotTable& likelihood, const BySymbol& prior,
                                 const ByPhase& alpha, const ByPhase& next_beta,
                                 const ByWeight& transitions, ByWeight& context, BySymbol& evidence)
{
    const ByWeight sums = sum_by_weight(likelihood, prior);
    ByPhase beta{};
    for (std::size_t weight = 0; weight < transitions.size(); ++weight) {
        ByPhase ahead{};
        add_convolved(next_beta, transitions[weight], true, ahead);
        context[weight] = product(alpha, ahead);
        for (std::size_t phase = 0; phase < phase_steps; ++phase)
            beta[phase] += ahead[phase] * sums[weight][phase];
    }
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
        evidence[symbol] = sum_of(product(likelihood[symbol], context[weight_class[symbol]]));
    return normalised(beta);
}

std::size_t best_of(std::span<const float> values)
{
    return static_cast<std::size_t>(std::ranges::max_element(values) - values.begin());
}

} // namespace

void Trellis::resize(std::size_t slots)
{
    const std::size_t old = size();
    m_slots.resize(slots);
    for (std::size_t number = old; number < slots; ++number) {
        Slot& slot = m_slots[number];
        slot.extrinsic = slot.outside_prior = filled<BySymbol>(1);
        slot.alpha = slot.beta = filled<ByPhase>(1);
        if (const auto symbol = phasing_character(number)) {
            slot.outside_prior = filled<BySymbol>(outlier_probability);
            slot.outside_prior[*symbol] = 1;
        }
    }
}

void Trellis::set_likelihood(std::size_t slot, const SlotTable& correlations,
                             const SlotCorrelator& correlator, Levels levels)
{
    std::array<float, character_length> cost_by_ones{};
    BySymbol costs;
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        float& cost = cost_by_ones[ones_in(symbol)];
        if (cost == 0)
            cost =
                levels.amplitude * levels.amplitude * correlator.energy_of(symbol) / levels.noise;
        costs[symbol] = cost;
    }
    const float top = exponentiate(correlations, 2 * levels.amplitude / levels.noise, costs,
                                   m_slots[slot].likelihood);
    m_slots[slot].noise_likelihood = std::exp(std::clamp(-top, -40.0F, 40.0F));
}

void Trellis::set_prior(std::size_t slot, const SymbolScores& scores)
{
    const float best = greatest(scores);
    std::ranges::transform(scores, m_slots[slot].outside_prior.begin(), [&](float score) {
        return std::max(quick_exp(score - best), outlier_probability);
    });
}

BySymbol Trellis::prior_of(std::size_t slot) const
{
    BySymbol prior = m_slots[slot].outside_prior;
    const std::size_t twin = slot % 2 == 0 ? slot + repeat_lag_slots : slot - repeat_lag_slots;
    const auto [first, repeat] = std::minmax(slot, twin);
    if (first >= first_format_slot && repeat < size() &&
        (first < m_sequence_end) == (repeat < m_sequence_end))
        std::ranges::transform(prior, m_slots[twin].extrinsic, prior.begin(), std::multiplies());
    return prior;
}

void Trellis::forward_backward(std::size_t first, const TransmitterModel& model, int rounds)
{
    const ByWeight transitions = transitions_of(model);
    const auto flat = filled<ByPhase>(1);
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t slot = first; slot + 1 < size(); ++slot)
            m_slots[slot + 1].alpha = step_forward(m_slots[slot].likelihood, prior_of(slot),
                                                   m_slots[slot].alpha, transitions);

        for (std::size_t number = size(); number-- > first;) {
            Slot& slot = m_slots[number];
            BySymbol prior = prior_of(number);
            ByWeight context;
            BySymbol evidence;
            slot.beta = step_back(slot.likelihood, prior, slot.alpha,
                                  number + 1 < size() ? m_slots[number + 1].beta : flat,
                                  transitions, context, evidence);

            // The odds are against any character, or against noise if that is likelier still.
            float as_noise = 0;
            for (const ByPhase& phases : context)
                as_noise += slot.noise_likelihood * sum_of(phases) / weights.size();
            const float gain = 1 / std::max(sum_of(evidence) / symbol_count, as_noise);
            for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
                slot.extrinsic[symbol] = outlier_probability + evidence[symbol] * gain;
                prior[symbol] *= evidence[symbol];
            }
            if (round + 1 == rounds) {
                const std::size_t symbol = best_of(prior);
                slot.decision = {
                    static_cast<Symbol>(symbol),
                    best_of(product(slot.likelihood[symbol], context[weight_class[symbol]]))};
            }
        }
    }
}

SymbolScores Trellis::scores(std::size_t slot) const
{
    SymbolScores scores;
    std::ranges::transform(m_slots[slot].extrinsic, scores.begin(),
                           [](float extrinsic) { return std::log(extrinsic); });
    return scores;
}

} // namespace dsc::coherent
