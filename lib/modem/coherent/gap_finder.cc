// SPDX-License-Identifier: GPL-3.0-or-later
#include "gap_finder.h"

#include "tone_correlator.h"

#include <dsc/dsp/statistics.h>

namespace dsc::coherent {
namespace {

// 25 ms on VHF. With the slot in which it starts that erases four, and six would take both copies
// of a character.
constexpr std::size_t most_missing = 3 * slot_samples;

// A clean character has a merit of 1, and ten bits that are out of step about this or less.
constexpr float merit_out_of_step = 0.55F;

// One word in eight is a character by chance, but few agree with their other copy as well.
constexpr float merit_of_agreeing = 0.5F;

// The later timing must be better by about four clean characters, and by more in a long stretch,
// where chance adds up.
constexpr float least_gain = 2;
constexpr float least_gain_per_slot = 0.05F;

/// The character that a slot would hold, and how clearly.
struct Guess {
    std::size_t symbol;
    float merit;
};

/// For a slot that starts at each sample.
std::vector<Guess> guesses_of(const ToneCorrelator& tones, double start)
{
    std::vector<float> leads; // of Y over B
    for (std::size_t first = 0; first < tones.size(); ++first)
        leads.push_back(std::sqrt(tones.power_at(y_tone, first)) -
                        std::sqrt(tones.power_at(b_tone, first)));
    std::vector<float> phasing;
    for (const KnownBit bit : phasing_bits())
        phasing.push_back(std::abs(leads[std::lround(start + 0.5) + bit.number * bit_samples]));
    const float clean = median_of(phasing);

    std::vector<Guess> guesses;
    for (std::size_t first = 0; clean > 0 && first + slot_samples <= leads.size(); ++first) {
        const auto soft_bit = [&](std::size_t index) {
            return std::clamp(leads[first + index * bit_samples] / clean, -1.0F, 1.0F);
        };
        std::size_t symbol = 0;
        for (std::size_t index = 0; symbol_count >> index > 1; ++index)
            symbol |= soft_bit(index) > 0 ? 1U << index : 0U;
        float sum = 0;
        for (std::size_t index = 0; index < character_length; ++index)
            sum +=
                keyed_characters[symbol][index].tone == y_tone ? soft_bit(index) : -soft_bit(index);
        guesses.push_back({symbol, sum / character_length - merit_out_of_step});
    }
    return guesses;
}

} // namespace

std::vector<Gap> find_gaps(const Scheme& scheme, const Baseband& baseband,
                           const TransmitterModel& model, std::size_t slots)
{
    const std::vector<Guess> guesses =
        guesses_of(ToneCorrelator(scheme, baseband.samples()), model.start);
    // Before the gap a slot is compared with the one five earlier, and after it five later.
    constexpr std::size_t lag = repeat_lag_slots * slot_samples;
    const auto merit_at = [&](std::size_t first, std::size_t copy) {
        if (first >= guesses.size())
            return 0.0F;
        const bool agrees = copy < guesses.size() && guesses[copy].symbol == guesses[first].symbol;
        return guesses[first].merit + (agrees && guesses[first].merit > 0 ? merit_of_agreeing : 0);
    };
    std::vector<std::size_t> starts;
    for (std::size_t slot = 0; slot < slots + 2; ++slot)
        starts.push_back(model.first_sample(slot * character_length));

    // The slots from `broken` on lose their old timing, and the one after the next has the new.
    float most_gain = least_gain;
    std::size_t best_broken = 0;
    std::size_t best_early = 0;
    for (std::size_t early = 1; early < slot_samples; ++early) {
        float gain = 0;
        for (std::size_t broken = slots - 1; broken >= first_format_slot; --broken) {
            const std::size_t resumed = starts[broken + 2] - early;
            gain -= merit_at(starts[broken], starts[broken] - lag) + least_gain_per_slot;
            gain += broken + 2 <= slots ? merit_at(resumed, resumed + lag) : 0;
            if (gain > most_gain) {
                most_gain = gain;
                best_broken = broken;
                best_early = early;
            }
        }
    }

    std::vector<Gap> gaps;
    const auto in_input = [&](std::size_t sample) {
        return std::llround(baseband.input_time(static_cast<double>(sample)));
    };
    for (std::size_t missing = best_early; best_early != 0 && missing <= most_missing;
         missing += slot_samples)
        gaps.push_back({in_input(starts[best_broken]),
                        in_input(starts[best_broken + 2] - best_early),
                        in_input(missing) - in_input(0), best_broken});
    return gaps;
}

} // namespace dsc::coherent
