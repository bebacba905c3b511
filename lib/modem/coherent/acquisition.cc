#include "acquisition.h"

namespace dsc::coherent {
namespace {

// The sequence is summed in groups of bits, and a transform of those sums finds its frequency.
constexpr std::size_t group_bits = 5;
constexpr std::size_t groups = phasing_slots * character_length / group_bits;
constexpr std::size_t transform_size = 4 * groups;

// The format specifier is unknown, and so is the phase after it.
constexpr std::size_t coherent_groups = first_format_slot * character_length / group_bits;

// It is looked for within this many bins of the candidate's: 80 Hz on VHF.
constexpr std::ptrdiff_t reach_bins = 43;

// Noise reaches about 7 in a sideband, a call at 31 dB-Hz about 27, and a clean one 100.
constexpr double least_sideband_score = 6;
constexpr double least_score_of_one = 15;
constexpr double least_score_of_two = 23;

// Switched tones have more freedom to match noise, and the standard does not foresee them.
constexpr double switching_penalty = 4;
constexpr double least_switched_contrast = 4.5;

// Switched tones can pass for continuous ones up to about this score.
constexpr double surely_continuous = 85;

// 70 Hz on VHF, in radians a sample.
constexpr double most_tone_error = two_pi * 0.06 / bit_samples;
constexpr double most_imbalance = 8;

using Groups = std::array<Iq, groups>;

struct Peak {
    Iq sum;       // with its phase at the start of the sequence
    double omega; // in radians a sample
};

struct Trial {
    TransmitterModel model;
    double carrier_omega = 0;
    double score = 0;
    double weakest = 0; // the score of the weaker sideband
    double merit = 0;   // also counts slots on their own, which a noisy oscillator does not spoil
};

class PhasingCorrelator {
public:
    PhasingCorrelator(const Scheme& scheme, std::span<const Iq> baseband) : m_fft(transform_size)
    {
        for (const std::size_t tone : {b_tone, y_tone}) {
            m_nominal.omega[tone] = two_pi * scheme.tone_hz(tone) / scheme.baseband_rate_hz();
            m_nominal.depth[tone] = scheme.phase_modulated ? modulation_index : 1;
        }
        const float gain = normalising_gain(baseband);
        for (const int side : scheme.sidebands()) {
            Sideband& sideband = m_sidebands.emplace_back(Sideband{side, {}});
            for (const std::size_t tone : {b_tone, y_tone}) {
                std::vector<Iq>& sums = sideband.running_sums[tone];
                sums.push_back(0);
                Mixer(scheme.baseband_rate_hz(), -side * scheme.tone_hz(tone))
                    .process(baseband, sums);
                for (std::size_t i = 1; i < sums.size(); ++i)
                    sums[i] = sums[i - 1] + sums[i] * gain;
            }
        }
        double phase = 0;
        for (std::size_t bit = 0; bit < phasing_slots * character_length; ++bit) {
            const auto symbol = phasing_character(bit / character_length);
            if (!symbol)
                continue;
            const std::size_t tone = keyed_characters[*symbol][bit % character_length].tone;
            const double free_phase =
                m_nominal.omega[tone] * static_cast<double>(bit * bit_samples);
            m_bits.push_back({bit, tone, phasor(free_phase - phase)});
            phase += m_nominal.omega[tone] * bit_samples;
        }
    }

    const TransmitterModel& nominal() const { return m_nominal; }

    Trial trial(std::size_t start, bool switched)
    {
        Trial trial{m_nominal};
        trial.model.start = static_cast<double>(start) - 0.5;
        trial.weakest = HUGE_VAL;
        ByTone<double> error{};
        Iq y_phase_offset;
        std::array<double, 2> energies{};
        const auto share = 1 / static_cast<double>(m_sidebands.size());
        for (const Sideband& sideband : m_sidebands) {
            const double energy = match_bits(sideband, start, switched);
            if (energy == 0)
                return {};
            energies = {energy, energies[0] > 0 ? energies[0] : energy};
            const double coarse_omega = switched ? remove_coarse_frequency() : 0;
            ByTone<Groups> sums{};
            for (const KnownBit& bit : m_bits)
                sums[switched ? bit.tone : y_tone][bit.number / group_bits] += bit.match;
            const Peak y = peak_of(sums[y_tone], coarse_omega);
            const Peak b = switched ? peak_of(sums[b_tone], coarse_omega) : Peak{0, y.omega};
            const double score =
                std::pow(std::sqrt(power_of(y.sum)) + std::sqrt(power_of(b.sum)), 2) / energy;
            trial.score += score;
            trial.weakest = std::min(trial.weakest, score);
            trial.merit += score + (power_by_slot(sums[y_tone]) + power_by_slot(sums[b_tone])) *
                                       character_length / energy;
            trial.carrier_omega += share * y.omega;
            error[y_tone] += share * sideband.side * y.omega;
            error[b_tone] += share * sideband.side * b.omega;
            const Iq lead = y.sum * std::conj(b.sum);
            y_phase_offset += sideband.side > 0 ? lead : std::conj(lead);
        }
        for (const std::size_t tone : {b_tone, y_tone})
            trial.model.omega[tone] += error[tone] - (share == 1 ? trial.carrier_omega : 0);
        if (switched)
            trial.model.y_phase_offset = std::arg(y_phase_offset);
        // A bare carrier matches the Ys of one sideband, and leaks into the other.
        const auto is_wild = [&](std::size_t tone) {
            return std::abs(trial.model.omega[tone] - m_nominal.omega[tone]) > most_tone_error;
        };
        if (is_wild(b_tone) || is_wild(y_tone) ||
            std::ranges::max(energies) > most_imbalance * std::ranges::min(energies))
            return {};
        return trial;
    }

    /// How much stronger each known bit's own tone is than the other, in standard deviations. It
    /// asks nothing of the phase.
    double contrast(std::size_t start) const
    {
        float sum = 0;
        float squares = 0;
        for (const KnownBit& bit : m_bits) {
            const std::size_t first = start + bit.number * bit_samples;
            float lead = 0;
            for (const Sideband& sideband : m_sidebands) {
                const std::vector<Iq>& own = sideband.running_sums[bit.tone];
                const std::vector<Iq>& other = sideband.running_sums[1 - bit.tone];
                lead += power_of(own[first + bit_samples] - own[first]) -
                        power_of(other[first + bit_samples] - other[first]);
            }
            sum += lead;
            squares += lead * lead;
        }
        return squares > 0 ? sum / std::sqrt(squares) : 0;
    }

private:
    struct Sideband {
        int side;
        ByTone<std::vector<Iq>> running_sums; // of the baseband, with that tone brought to 0 Hz
    };
    struct KnownBit {
        std::size_t number;
        std::size_t tone;
        Iq to_continuous; // from a tone that has run freely since the start
        Iq match = 0;
    };

    /// \returns the energy of the matches
    double match_bits(const Sideband& sideband, std::size_t start, bool switched)
    {
        ByTone<Iq> to_start;
        for (const std::size_t tone : {b_tone, y_tone})
            to_start[tone] =
                phasor(sideband.side * m_nominal.omega[tone] * (static_cast<double>(start) - 0.5));
        float energy = 0;
        for (KnownBit& bit : m_bits) {
            const Iq* running = &sideband.running_sums[bit.tone][start + bit.number * bit_samples];
            bit.match = (running[bit_samples] - running[0]) * to_start[bit.tone];
            if (!switched)
                bit.match *= sideband.side > 0 ? bit.to_continuous : std::conj(bit.to_continuous);
            energy += power_of(bit.match);
        }
        return energy;
    }

    /// Switched tones mislead the scanner about frequency too, so it is found from bit to bit.
    double remove_coarse_frequency()
    {
        const auto bits = std::span(m_bits).first(coherent_groups * group_bits);
        Iq rotation;
        for (std::size_t i = 1; i < bits.size(); ++i)
            if (bits[i].tone == bits[i - 1].tone)
                rotation += bits[i].match * std::conj(bits[i - 1].match);
        const double radians = std::arg(rotation);
        const Iq back = phasor(-radians);
        Iq undo = 1;
        std::size_t number = 0;
        for (KnownBit& bit : m_bits) {
            for (; number < bit.number; ++number)
                undo *= back;
            bit.match *= undo;
        }
        return radians / bit_samples;
    }

    Peak peak_of(const Groups& sums, double coarse_omega)
    {
        std::copy_n(sums.begin(), coherent_groups, m_fft.input().begin());
        const std::span<const Iq> spectrum = m_fft.run();
        const auto at = [&](std::ptrdiff_t bin) {
            return spectrum[static_cast<std::size_t>(bin) % transform_size];
        };
        std::array<float, 2 * reach_bins + 1> powers;
        std::ranges::transform(
            spectrum.first(reach_bins + 1),
            std::ranges::transform(spectrum.last(reach_bins), powers.begin(), power_of).out,
            power_of);
        const auto* top = std::ranges::max_element(powers);
        const std::ptrdiff_t best = top - powers.begin() - reach_bins;
        const float most = *top;
        const float below = std::sqrt(power_of(at(best - 1)));
        const float above = std::sqrt(power_of(at(best + 1)));
        const float curve = 2 * std::sqrt(most) - below - above;
        const double between = curve > 0 ? std::clamp((above - below) / curve / 2, -0.5F, 0.5F) : 0;
        return {at(best), coarse_omega + two_pi * (static_cast<double>(best) + between) /
                                             (transform_size * group_bits * bit_samples)};
    }

    static double power_by_slot(const Groups& sums)
    {
        double power = 0;
        for (std::size_t group = 0; group < groups; group += 2)
            power += power_of(sums[group] + sums[group + 1]);
        return power;
    }

    TransmitterModel m_nominal;
    std::vector<Sideband> m_sidebands;
    std::vector<KnownBit> m_bits;
    Fft m_fft;
};

/// The starts to try first: \p step apart, within \p reach of each slip.
std::vector<std::size_t> starts_around(int slip_pairs, std::ptrdiff_t reach, std::ptrdiff_t step)
{
    constexpr std::ptrdiff_t expected = acquisition_lead_bits * bit_samples;
    std::vector<std::size_t> starts;
    for (std::ptrdiff_t slip = -slip_pairs; slip <= slip_pairs; ++slip)
        for (std::ptrdiff_t nudge = -reach; nudge <= reach; nudge += step)
            starts.push_back(expected + slip * std::ptrdiff_t{2 * slot_samples} + nudge);
    return starts;
}

/// Tries \p starts, and then the samples around the best.
Trial best_trial(PhasingCorrelator& correlator, std::span<const std::size_t> starts, bool switched)
{
    Trial best{correlator.nominal()};
    std::size_t best_start = 0;
    const auto consider = [&](std::size_t start) {
        const Trial trial = correlator.trial(start, switched);
        if (trial.merit > best.merit) {
            best = trial;
            best_start = start;
        }
    };
    std::ranges::for_each(starts, consider);
    for (std::size_t nudge = 4; nudge > 0 && best.score > least_score_of_one; nudge /= 2) {
        const std::size_t around = best_start;
        consider(around - nudge);
        consider(around + nudge);
    }
    return best;
}

Trial continuous_trial(PhasingCorrelator& correlator, Band band, int slip_pairs)
{
    // On MF/HF the tones are so far apart that one sample turns them 40 degrees against each other.
    return best_trial(correlator,
                      band == Band::vhf ? starts_around(slip_pairs, 4, 4)
                                        : starts_around(slip_pairs, 12, 1),
                      false);
}

Trial switched_trial(PhasingCorrelator& correlator, int slip_pairs)
{
    // Their phase jumps can put a candidate a bit or so out.
    double most = least_switched_contrast;
    std::vector<std::size_t> best;
    for (const std::size_t start : starts_around(slip_pairs, 32, 8))
        if (const double contrast = correlator.contrast(start); contrast > most) {
            most = contrast;
            best = {start};
        }
    return best_trial(correlator, best, true);
}

} // namespace

bool can_acquire(const Scheme& scheme, const History& history, Candidate candidate)
{
    const auto input_bit = static_cast<double>(scheme.input_bit_samples);
    return candidate.start - (acquisition_lead_bits + margin_bits + 1) * input_bit >
               static_cast<double>(history.begin()) &&
           candidate.start + (acquisition_bits + 1) * input_bit <
               static_cast<double>(history.end());
}

Acquisition acquire(const Scheme& scheme, const History& history, Candidate candidate,
                    int slip_pairs)
{
    const auto input_bit = static_cast<std::int64_t>(scheme.input_bit_samples);
    const std::int64_t start = std::llround(candidate.start);
    const std::int64_t first = start - std::int64_t{acquisition_lead_bits} * input_bit;
    Resampler selector(scheme.input_rate_hz(), scheme.baseband_rate_hz(), scheme.passband,
                       candidate.carrier_hz);
    std::vector<Iq> baseband;
    selector.process(history.between(first, start + std::int64_t{acquisition_bits} * input_bit),
                     baseband);
    selector.finish(baseband);

    PhasingCorrelator correlator(scheme, baseband);
    Trial best = continuous_trial(correlator, scheme.band, slip_pairs);
    const auto sidebands = static_cast<double>(scheme.sidebands().size());
    if (best.score < surely_continuous * sidebands) {
        const Trial switched = switched_trial(correlator, slip_pairs);
        if (switched.score > best.score + switching_penalty * sidebands &&
            switched.weakest > least_score_of_one + switching_penalty)
            best = switched;
    }

    const double input_per_sample = static_cast<double>(input_bit) / bit_samples;
    const double found = static_cast<double>(first) + best.model.start * input_per_sample;
    const std::int64_t origin = std::llround(found) - std::int64_t{margin_bits} * input_bit;
    best.model.start = (found - static_cast<double>(origin)) / input_per_sample;
    return {origin, candidate.carrier_hz + best.carrier_omega * scheme.baseband_rate_hz() / two_pi,
            best.model, best.score,
            best.weakest > least_sideband_score &&
                best.score > (sidebands == 1 ? least_score_of_one : least_score_of_two)};
}

} // namespace dsc::coherent
