// SPDX-License-Identifier: GPL-3.0-or-later
#include "call_reader.h"

#include "gap_finder.h"

#include <dsc/protocol/layout.h>

#include <numeric>

namespace dsc::coherent {
namespace {

constexpr std::size_t slots_at_a_time = 8;

// A clean phasing character scores 4.85, and one that is missing counts for no less than this. So
// eight of the fourteen will do, and a sequence that has slipped by a pair of slots will not.
constexpr float least_character_score = -2;
constexpr float least_phasing_score = 20;

// As far as the model holds, no verified call is likelier than this to be wrong. Where
// few calls come near that limit, their mean is about 1 in 30,000. This is equation (15) of
// docs/receiver.md.
constexpr double error_probability_limit = 8e-4;

// Where many would, the limit falls to this, which holds the mean down. That is on MF/HF, from a
// faulty transmitter, and from 0.7 dB below the Eb/N0 at which nine calls in ten are heard.
constexpr double strict_error_probability = 3e-5;
constexpr double confident_bit_snr = 1.95;
constexpr double limit_slope = 20;

// Under lamps, close choices rest on the few samples beside a burst, where the weights are least
// sure. As measured, the odds are then too good by about this power of the mean weight.
constexpr double erasure_exponent = 8;

// The first character of an expansion scores less than this in about one weak call in 200.
constexpr float no_expansion_score = -3;

// A call that is this strong and has been verified needs no second reading.
constexpr double plain_bit_snr = 8;

// A gap is found from single bits. From the first Eb/N0 on it is worth a try, and from the second
// noise seldom feigns one.
constexpr double least_mended_bit_snr = 3.5;
constexpr double sure_gap_bit_snr = 12;

// Characters that come early by less than this are still read rightly. A second ray does as much.
constexpr double harmless_shift_bits = 0.3;

// More slots than this do not verify when they are out of step.
constexpr double most_misread_slots = 18;

/// A guess at a gap can add or lose a character, so a call that was mended must give no other cause
/// for doubt.
bool is_beyond_suspicion(const FrameResult& result)
{
    return result.verified && result.contradictions == 0 &&
           dissect(result.symbols).kind != CallKind::unknown;
}

} // namespace

CallReader::CallReader(const Scheme& scheme, const History& history, const Acquisition& acquisition)
    : m_scheme(scheme),
      m_acquisition(acquisition),
      m_demodulator(make_demodulator(scheme, history, acquisition))
{
}

void CallReader::advance(const History& history, RepeatCombiner& combiner)
{
    while (!m_done) {
        const std::size_t read = m_demodulator->size();
        const std::size_t next = read == 0 ? m_wanted : std::min(m_wanted, read + slots_at_a_time);
        if (next > read) {
            if (!m_demodulator->read(next, history))
                return;
        } else if (!m_has_phasing) {
            check_phasing();
        } else if (!m_call) {
            look_for_call(combiner);
        } else {
            look_for_expansion();
        }
    }
}

void CallReader::check_phasing()
{
    float score = 0;
    for (std::size_t slot = 0; slot < phasing_slots; ++slot)
        if (const auto symbol = phasing_character(slot))
            score += std::max(m_demodulator->scores()[slot][*symbol], least_character_score);
    m_has_phasing = score >= least_phasing_score;
    m_phasing_bit_snr = m_demodulator->bit_snr();
    m_done = !m_has_phasing;
}

double CallReader::max_error_probability() const
{
    if (!m_demodulator->is_ordinary())
        return strict_error_probability;
    const std::span<const float> weights = m_demodulator->baseband().weights();
    const double mean_weight =
        std::reduce(weights.begin(), weights.end(), 0.0) / static_cast<double>(weights.size());
    const double confidence = std::min(m_demodulator->bit_snr() / confident_bit_snr, 1.0);
    return std::max(error_probability_limit * std::pow(confidence, limit_slope) *
                        std::pow(mean_weight, erasure_exponent),
                    strict_error_probability);
}

void CallReader::look_for_call(RepeatCombiner& combiner)
{
    const std::size_t read = m_demodulator->size();
    const bool as_long_as_an_alert =
        read == alert_slots && RepeatCombiner::may_be_alert(m_demodulator->scores());
    FrameResult result = search_call(m_demodulator->scores(), max_error_probability());
    if (!result.verified || m_demodulator->bit_snr() < plain_bit_snr) {
        if (result.slots <= read || as_long_as_an_alert) {
            m_demodulator->reread();
            result = search_call(m_demodulator->scores(), max_error_probability());
        }
    }
    if (as_long_as_an_alert && !m_acquisition.gap)
        result = with_repeats(result, combiner);
    if (result.slots > read) {
        m_wanted = read < alert_slots ? std::min(result.slots, alert_slots) : result.slots;
        return;
    }
    if (!m_acquisition.gap)
        result = checked_for_gap(result);
    else if (!is_beyond_suspicion(result))
        result = {};
    m_call = result;
    m_slots = result.slots;
    m_done = result.symbols.empty() || !result.symbols.back();
    if (!result.symbols.empty())
        m_demodulator->end_call_at(result.slots);
}

/// What follows a gap is out of step. It can be misread alike in both copies, and so pass the ECC.
FrameResult CallReader::checked_for_gap(FrameResult result)
{
    const bool is_clear = m_phasing_bit_snr >= sure_gap_bit_snr;
    if (m_phasing_bit_snr < least_mended_bit_snr || (result.verified && !is_clear))
        return result;
    // A reading that failed may have led the model astray.
    m_gaps = find_gaps(m_scheme, m_demodulator->baseband(),
                       result.verified ? m_demodulator->model() : m_acquisition.model,
                       result.verified ? result.slots : m_demodulator->size());
    if (is_clear && !m_gaps.empty() && may_mislead(m_gaps.front(), result)) {
        result.verified = false;
        if (FrameResult before = read_until(m_gaps.front()); !before.symbols.empty())
            result = before;
    }
    if (result.verified)
        m_gaps.clear();
    return result;
}

bool CallReader::may_mislead(const Gap& gap, const FrameResult& result) const
{
    const double missing_bits =
        static_cast<double>(gap.missing) / static_cast<double>(m_scheme.input_bit_samples);
    const double earliest =
        m_demodulator->time_of(static_cast<double>(result.slots) - most_misread_slots);
    if (std::abs(std::remainder(missing_bits, character_length)) < harmless_shift_bits)
        return false;
    // A run of fillers reads almost as well at other timings, so noise can feign a gap before one.
    return !result.verified || (static_cast<double>(gap.first) > earliest &&
                                !m_demodulator->stays_in_step(gap.slot, result.slots));
}

/// The call as far as the slots before \p gap show it.
FrameResult CallReader::read_until(const Gap& gap) const
{
    std::vector<SymbolScores> slots(second_format_slot + sequence_slots(max_call_symbols));
    const std::size_t read = m_demodulator->size();
    for (std::size_t slot = 0; slot < std::min(read, slots.size()); ++slot)
        if (m_demodulator->time_of(static_cast<double>(slot) + 0.5) <
            static_cast<double>(gap.first))
            slots[slot] = m_demodulator->scores()[slot];
    FrameResult result = search_call(slots, max_error_probability());
    result.verified = result.verified && result.slots <= read;
    result.slots = std::min(result.slots, read);
    return result;
}

FrameResult CallReader::with_repeats(FrameResult alone, RepeatCombiner& combiner)
{
    RepeatCombiner::Alert alert{m_demodulator->time_of(0) /
                                    static_cast<double>(m_scheme.input_bit_samples),
                                m_acquisition.carrier_hz, m_demodulator->scores()};
    std::vector<SymbolScores> all = combiner.earlier(alert);
    combiner.add(alert);
    m_was_alert = true;
    if (alone.verified || all.empty())
        return alone;

    m_demodulator->set_priors(all);
    m_demodulator->reread();
    for (std::size_t slot = 0; slot < all.size(); ++slot)
        std::ranges::transform(all[slot], m_demodulator->scores()[slot], all[slot].begin(),
                               std::plus());
    FrameResult together = search_call(all, max_error_probability());
    if (together.verified && together.slots == all.size() &&
        RepeatCombiner::is_consistent_with(alert.scores, if_readable(together.symbols).value()))
        return together;
    return alone;
}

/// On MF/HF a slot takes 100 ms, so a call waits for only one if that is plainly no expansion.
bool CallReader::may_have_expansion()
{
    if (m_scheme.band == Band::vhf)
        return true;
    if (m_demodulator->size() == m_call->slots) {
        m_wanted = m_call->slots + 1;
        return false;
    }
    const auto specifiers =
        std::span(m_demodulator->scores()[m_call->slots]).subspan(first_command);
    m_done = std::ranges::max(specifiers) < no_expansion_score;
    return !m_done;
}

void CallReader::look_for_expansion()
{
    if (!may_have_expansion())
        return;
    const FrameResult result =
        search_expansion(std::span(m_demodulator->scores()).subspan(m_call->slots),
                         *m_call->symbols.back(), max_error_probability());
    m_wanted = m_call->slots + result.slots;
    m_done = m_wanted <= m_demodulator->size();
    if (result.verified) {
        m_expansion = if_readable(result.symbols).value();
        m_slots = m_wanted;
    }
}

std::optional<HeardCall> CallReader::call(std::optional<double> noise_density) const
{
    if (!m_call || m_call->symbols.empty())
        return std::nullopt;
    const double start_s = m_demodulator->time_of(0) / m_scheme.input_rate_hz();
    const double end_s =
        m_demodulator->time_of(static_cast<double>(m_slots)) / m_scheme.input_rate_hz();
    return HeardCall{.symbols = m_call->symbols,
                     .verified = m_call->verified,
                     .expansion = m_expansion,
                     .band = m_scheme.band,
                     .offset_s = start_s,
                     .duration_s = end_s - start_s,
                     .signal = m_demodulator->figures(noise_density),
                     .ecc = m_call->ecc};
}

std::unique_ptr<Demodulator> demodulate_known(const Scheme& scheme, const History& history,
                                              const HeardCall& call, double carrier_hz)
{
    const Candidate candidate{call.offset_s * scheme.input_rate_hz(), carrier_hz};
    if (!can_acquire(scheme, history, candidate))
        return nullptr;
    const Acquisition acquisition = acquire(scheme, history, candidate, 0);
    if (acquisition.score == 0)
        return nullptr;
    auto demodulator = make_demodulator(scheme, history, acquisition);
    const auto length =
        static_cast<std::size_t>(std::lround(call.duration_s * scheme.baud() / character_length));
    for (std::size_t slots = phasing_slots; demodulator->size() < length;
         slots = std::min(length, slots + slots_at_a_time)) {
        if (!demodulator->read(slots, history))
            return nullptr;
    }
    demodulator->reread();

    float score = 0;
    for (std::size_t place = 0; place < call.symbols.size(); ++place)
        if (const HeardSymbol symbol = call.symbols[place])
            score += demodulator->scores()[second_format_slot + 2 * place][*symbol];
    return score > 0 ? std::move(demodulator) : nullptr;
}

} // namespace dsc::coherent
