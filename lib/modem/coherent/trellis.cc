#include "trellis.h"

#include "../../dsp/vectorised.h"

#include <bit>

namespace dsc::coherent {
namespace {

using ByWeight = Trellis::ByWeight;
using Odds = Trellis::Odds;

// The chance that a slot holds another character than was meant, or that the phase jumps.
constexpr float wrecked_chance = 1e-4F;
constexpr float jump_chance = 3e-4F;

// In steps squared. A narrower spread would not survive the rounding of its centre to a step.
constexpr double least_spread = 0.2;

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
DSC_VECTORISED float exponentiate(const SlotTable& matches, float scale, const Odds& costs,
                                  SlotTable& likelihood)
{
    auto tops = filled<ByPhase>(-HUGE_VALF);
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
        for (std::size_t phase = 0; phase < phase_steps; ++phase) {
            const float nats = scale * matches[symbol][phase] - costs[symbol];
            tops[phase] = nats > tops[phase] ? nats : tops[phase];
        }
    const float top = greatest(tops);
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        const float bias = costs[symbol] + top;
        ByPhase row = matches[symbol];
        for (float& value : row)
            value = quick_exp(scale * value - bias);
        likelihood[symbol] = row;
    }
    return top;
}

/// For each weight of character, the chance that the phase moves on by each number of steps.
ByWeight moves_of(const Fit& fit)
{
    const double spread = std::max(fit.wander / std::pow(radians_per_step, 2), least_spread);
    ByWeight moves;
    for (std::size_t weight = 0; weight < moves.size(); ++weight) {
        const double turn = fit.turn(character_length, Trellis::weights[weight]);
        for (std::size_t step = 0; step < phase_steps; ++step) {
            const double miss =
                wrapped(static_cast<double>(step) * radians_per_step - turn) / radians_per_step;
            moves[weight][step] = quick_exp(static_cast<float>(-miss * miss / spread / 2));
        }
        const float sum = sum_of(moves[weight]);
        for (float& chance : moves[weight])
            chance = chance / sum + jump_chance / phase_steps;
    }
    return moves;
}

/// Adds \p values to \p sum, moved on or back by \p moves.
void add_moved(const ByPhase& values, const ByPhase& moves, bool back, ByPhase& sum)
{
    std::array<float, 2 * phase_steps> ring;
    std::ranges::copy(values, std::ranges::copy(values, ring.begin()).out);
    ByPhase total = sum;
    for (std::size_t step = 0; step < phase_steps; ++step) {
        const float* from = &ring[back ? step : phase_steps - step];
        for (std::size_t phase = 0; phase < phase_steps; ++phase)
            total[phase] += moves[step] * from[phase];
    }
    sum = total;
}

ByWeight sum_by_weight(const SlotTable& likelihood, const Odds& prior)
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

DSC_VECTORISED ByPhase step_forward(const SlotTable& likelihood, const Odds& prior,
                                    const ByPhase& before, const ByWeight& moves)
{
    const ByWeight sums = sum_by_weight(likelihood, prior);
    ByPhase next{};
    for (std::size_t weight = 0; weight < moves.size(); ++weight)
        add_moved(product(before, sums[weight]), moves[weight], false, next);
    return normalised(next);
}

/// \param context set to how well each weight and phase suits the other slots
/// \param evidence set to the likelihood of each symbol in that context
DSC_VECTORISED ByPhase step_back(const SlotTable& likelihood, const Odds& prior,
                                 const ByPhase& before, const ByPhase& later, const ByWeight& moves,
                                 ByWeight& context, Odds& evidence)
{
    const ByWeight sums = sum_by_weight(likelihood, prior);
    ByPhase after{};
    for (std::size_t weight = 0; weight < moves.size(); ++weight) {
        ByPhase ahead{};
        add_moved(later, moves[weight], true, ahead);
        context[weight] = product(before, ahead);
        for (std::size_t phase = 0; phase < phase_steps; ++phase)
            after[phase] += ahead[phase] * sums[weight][phase];
    }
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol)
        evidence[symbol] = sum_of(product(likelihood[symbol], context[weight_class[symbol]]));
    return normalised(after);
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
        slot.odds = slot.told = filled<Odds>(1);
        slot.before = slot.after = filled<ByPhase>(1);
        if (const auto symbol = phasing_character(number)) {
            slot.told = filled<Odds>(wrecked_chance);
            slot.told[*symbol] = 1;
        }
    }
}

void Trellis::weigh(std::size_t slot, const SlotTable& matches, const SlotMatcher& matcher,
                    Levels levels)
{
    std::array<float, character_length> cost_by_ones{};
    Odds costs;
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        float& cost = cost_by_ones[ones_in(symbol)];
        if (cost == 0)
            cost = levels.amplitude * levels.amplitude * matcher.energy_of(symbol) / levels.noise;
        costs[symbol] = cost;
    }
    const float top =
        exponentiate(matches, 2 * levels.amplitude / levels.noise, costs, m_slots[slot].likelihood);
    m_slots[slot].noise_likelihood = std::exp(std::clamp(-top, -40.0F, 40.0F));
}

void Trellis::tell(std::size_t slot, const SymbolScores& scores)
{
    const float best = greatest(scores);
    std::ranges::transform(scores, m_slots[slot].told.begin(), [&](float score) {
        return std::max(quick_exp(score - best), wrecked_chance);
    });
}

Odds Trellis::prior_of(std::size_t slot) const
{
    Odds prior = m_slots[slot].told;
    const std::size_t twin = slot % 2 == 0 ? slot + repeat_lag_slots : slot - repeat_lag_slots;
    const auto [first, repeat] = std::minmax(slot, twin);
    if (first >= first_format_slot && repeat < size() &&
        (first < m_sequence_end) == (repeat < m_sequence_end))
        std::ranges::transform(prior, m_slots[twin].odds, prior.begin(), std::multiplies());
    return prior;
}

void Trellis::sweep(std::size_t first, const Fit& fit, int rounds)
{
    const ByWeight moves = moves_of(fit);
    const auto flat = filled<ByPhase>(1);
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t slot = first; slot + 1 < size(); ++slot)
            m_slots[slot + 1].before =
                step_forward(m_slots[slot].likelihood, prior_of(slot), m_slots[slot].before, moves);

        for (std::size_t number = size(); number-- > first;) {
            Slot& slot = m_slots[number];
            Odds prior = prior_of(number);
            ByWeight context;
            Odds evidence;
            slot.after = step_back(slot.likelihood, prior, slot.before,
                                   number + 1 < size() ? m_slots[number + 1].after : flat, moves,
                                   context, evidence);

            // The odds are against any character, or against noise if that is likelier still.
            float as_noise = 0;
            for (const ByPhase& phases : context)
                as_noise += slot.noise_likelihood * sum_of(phases) / weights.size();
            const float gain = 1 / std::max(sum_of(evidence) / symbol_count, as_noise);
            for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
                slot.odds[symbol] = wrecked_chance + evidence[symbol] * gain;
                prior[symbol] *= evidence[symbol];
            }
            if (round + 1 == rounds) {
                const std::size_t symbol = best_of(prior);
                slot.choice = {
                    static_cast<Symbol>(symbol),
                    best_of(product(slot.likelihood[symbol], context[weight_class[symbol]]))};
            }
        }
    }
}

SymbolScores Trellis::scores(std::size_t slot) const
{
    SymbolScores scores;
    std::ranges::transform(m_slots[slot].odds, scores.begin(),
                           [](float odds) { return std::log(odds); });
    return scores;
}

} // namespace dsc::coherent
