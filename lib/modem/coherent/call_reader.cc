#include "call_reader.h"

namespace dsc::coherent {
namespace {

constexpr std::size_t slots_at_a_time = 8;

// A clean phasing character scores 4.85, and one that is missing counts for no less than this. So
// eight of the fourteen will do, and a sequence that has slipped by a pair of slots will not.
constexpr float least_character_score = -2;
constexpr float least_phasing_score = 20;

// The scores are true odds, so this is the most that any verified call can be in doubt. Most are in
// far less, except where nearly all calls fail. There the limit falls, to a twentieth.
constexpr double error_probability_limit = 8e-4;
constexpr double confident_bit_snr = 1.9;

constexpr float no_expansion_score = -6;

// A call that is this strong and has been verified needs no second reading.
constexpr double plain_bit_snr = 8;

} // namespace

CallReader::CallReader(const Scheme& scheme, const History& history, const Acquisition& acquisition)
    : m_scheme(scheme), m_acquisition(acquisition), m_demodulator(scheme, history, acquisition)
{
}

void CallReader::advance(const History& history, RepeatCombiner& combiner)
{
    while (!m_done) {
        const std::size_t read = m_demodulator.size();
        const std::size_t next = read == 0 ? m_wanted : std::min(m_wanted, read + slots_at_a_time);
        if (next > read) {
            if (!m_demodulator.read(next, history))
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
            score += std::max(m_demodulator.scores()[slot][*symbol], least_character_score);
    m_has_phasing = score >= least_phasing_score;
    m_done = !m_has_phasing;
}

double CallReader::max_error_probability() const
{
    return error_probability_limit *
           std::clamp(std::pow(m_demodulator.bit_snr() / confident_bit_snr, 4), 0.05, 1.0);
}

void CallReader::look_for_call(RepeatCombiner& combiner)
{
    const std::size_t read = m_demodulator.size();
    const bool as_long_as_an_alert =
        read == RepeatCombiner::alert_slots && RepeatCombiner::may_be_alert(m_demodulator.scores());
    FrameResult result = search_call(m_demodulator.scores(), max_error_probability());
    if (!result.verified || m_demodulator.bit_snr() < plain_bit_snr) {
        if (result.slots <= read || as_long_as_an_alert) {
            m_demodulator.reread();
            result = search_call(m_demodulator.scores(), max_error_probability());
        }
    }
    if (as_long_as_an_alert)
        result = with_repeats(result, combiner);
    if (result.slots > read) {
        m_wanted = read < RepeatCombiner::alert_slots
                       ? std::min(result.slots, RepeatCombiner::alert_slots)
                       : result.slots;
        return;
    }
    m_call = result;
    m_slots = result.slots;
    m_done = result.symbols.empty() || !result.symbols.back();
    if (!result.symbols.empty())
        m_demodulator.end_call_at(result.slots);
}

FrameResult CallReader::with_repeats(FrameResult alone, RepeatCombiner& combiner)
{
    RepeatCombiner::Alert alert{m_demodulator.time_of(0) /
                                    static_cast<double>(m_scheme.input_bit_samples),
                                m_acquisition.carrier_hz, m_demodulator.scores()};
    std::vector<SymbolScores> all = combiner.earlier(alert);
    combiner.add(alert);
    m_was_alert = true;
    if (alone.verified || all.empty())
        return alone;

    m_demodulator.set_priors(all);
    m_demodulator.reread();
    for (std::size_t slot = 0; slot < all.size(); ++slot)
        std::ranges::transform(all[slot], m_demodulator.scores()[slot], all[slot].begin(),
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
    if (m_demodulator.size() == m_call->slots) {
        m_wanted = m_call->slots + 1;
        return false;
    }
    const auto specifiers = std::span(m_demodulator.scores()[m_call->slots]).subspan(first_command);
    m_done = std::ranges::max(specifiers) < no_expansion_score;
    return !m_done;
}

void CallReader::look_for_expansion()
{
    if (!may_have_expansion())
        return;
    const FrameResult result =
        search_expansion(std::span(m_demodulator.scores()).subspan(m_call->slots),
                         *m_call->symbols.back(), max_error_probability());
    m_wanted = m_call->slots + result.slots;
    m_done = m_wanted <= m_demodulator.size();
    if (result.verified) {
        m_expansion = if_readable(result.symbols).value();
        m_slots = m_wanted;
    }
}

std::optional<HeardCall> CallReader::call(std::optional<double> noise_density) const
{
    if (!m_call || m_call->symbols.empty())
        return std::nullopt;
    const double start_s = m_demodulator.time_of(0) / m_scheme.input_rate_hz();
    const double end_s =
        m_demodulator.time_of(static_cast<double>(m_slots)) / m_scheme.input_rate_hz();
    return HeardCall{.symbols = m_call->symbols,
                     .verified = m_call->verified,
                     .expansion = m_expansion,
                     .band = m_scheme.band,
                     .offset_s = start_s,
                     .duration_s = end_s - start_s,
                     .signal = m_demodulator.figures(noise_density),
                     .ecc = m_call->ecc};
}

std::optional<Demodulator> demodulate_known(const Scheme& scheme, const History& history,
                                            const HeardCall& call, double carrier_hz)
{
    const Candidate candidate{call.offset_s * scheme.input_rate_hz(), carrier_hz};
    if (!can_acquire(scheme, history, candidate))
        return std::nullopt;
    const Acquisition acquisition = acquire(scheme, history, candidate, 0);
    if (acquisition.score == 0)
        return std::nullopt;
    std::optional<Demodulator> demodulator(std::in_place, scheme, history, acquisition);
    const auto length =
        static_cast<std::size_t>(std::lround(call.duration_s * scheme.baud() / character_length));
    for (std::size_t slots = phasing_slots; demodulator->size() < length;
         slots = std::min(length, slots + slots_at_a_time)) {
        if (!demodulator->read(slots, history))
            return std::nullopt;
    }
    demodulator->reread();

    float score = 0;
    for (std::size_t place = 0; place < call.symbols.size(); ++place)
        if (const HeardSymbol symbol = call.symbols[place])
            score += demodulator->scores()[second_format_slot + 2 * place][*symbol];
    return score > 0 ? std::move(demodulator) : std::nullopt;
}

} // namespace dsc::coherent
