#include "fitter.h"

#include <algorithm>
#include <numeric>

namespace dsc::coherent {
namespace {

constexpr double nudge = 1e-6;

/// What is expected of a kind of transmitter. Errors are standard deviations.
struct Temper {
    double wander;      // radians squared a slot
    double tone_error;  // as a part of the baud rate
    double clock_error; // relative
    double handicap;    // nats
};

constexpr std::array tempers = {
    Temper{2e-4, 0.005, 5e-5, 0}, // within the standard
    Temper{2e-4, 0.02, 2e-3, 3},  // steady, but badly aligned
    Temper{0.01, 0.005, 2e-4, 3}, // with tones from an RC oscillator
    Temper{0.15, 0.02, 1e-3, 4},  // or over a restless path
};

// How far out the first guess may be: both tones together, as a part of the baud rate, and the
// start, as the angle by which it turns one tone against the other.
constexpr double common_tone_error = 0.006;
constexpr double start_error_radians = 0.5;

// No measured phase is better than this variance: a transmitter's filters shape each bit by those
// around it.
constexpr double least_variance = 0.004;

// A phase this many variances from its prediction has slipped, or its symbol was misread.
constexpr double slip_variances = 14;

constexpr std::size_t states = 1 + Fit::parameters;
using Vector = std::array<double, states>;

double dot(const Vector& left, const Vector& right)
{
    return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
}

Vector with_phase(const Fitter::Slopes& slopes)
{
    Vector vector{1};
    std::ranges::copy(slopes, vector.begin() + 1);
    return vector;
}

/// Its first state is the phase at the start of the slot.
class Kalman {
public:
    Kalman(const Temper& temper, double phase, double start_error)
        : m_wander(temper.wander), m_state{phase}, m_log_likelihood(-temper.handicap)
    {
        const auto variance = [](double baud_part) {
            return std::pow(two_pi * baud_part / bit_samples, 2);
        };
        m_covariance[0][0] = 3;
        m_covariance[1][2] = m_covariance[2][1] = variance(common_tone_error);
        m_covariance[1][1] = m_covariance[2][2] =
            variance(common_tone_error) + variance(temper.tone_error);
        m_covariance[3][3] = start_error * start_error;
        m_covariance[4][4] = std::pow(temper.clock_error * bit_samples, 2);
    }

    void observe(const Fitter::Linearised& measured, double variance)
    {
        const Vector slopes = with_phase(measured.slopes);
        const double surprise = wrapped(measured.phase - dot(slopes, m_state));
        Vector shared = covariance_with(slopes);
        double spread = dot(slopes, shared) + variance;
        m_log_likelihood -=
            (std::min(surprise * surprise / spread, slip_variances) + std::log(spread)) / 2;
        if (surprise * surprise > slip_variances * spread) {
            const double slip = 4 * surprise * surprise;
            m_covariance[0][0] += slip;
            shared[0] += slip;
            spread += slip;
        }
        for (std::size_t row = 0; row < states; ++row) {
            const double gain = shared[row] / spread;
            m_state[row] += gain * surprise;
            for (std::size_t column = 0; column < states; ++column)
                m_covariance[row][column] -= gain * shared[column];
        }
    }

    void advance(const Fitter::Linearised& turn)
    {
        const Vector slopes = with_phase(turn.slopes);
        const Vector shared = covariance_with(slopes);
        m_state[0] = dot(slopes, m_state) + turn.phase;
        for (std::size_t other = 1; other < states; ++other)
            m_covariance[0][other] = m_covariance[other][0] = shared[other];
        m_covariance[0][0] = dot(slopes, shared) + m_wander;
    }

    /// The variance with which a slot's \p turn can be foretold.
    double wander(const Fitter::Linearised& turn) const
    {
        Vector slopes = with_phase(turn.slopes);
        slopes[0] = 0;
        return m_wander + dot(slopes, covariance_with(slopes));
    }

    Fitter::Slopes parameters() const { return {m_state[1], m_state[2], m_state[3], m_state[4]}; }
    double log_likelihood() const { return m_log_likelihood; }

private:
    Vector covariance_with(const Vector& slopes) const
    {
        Vector result;
        std::ranges::transform(m_covariance, result.begin(),
                               [&](const Vector& row) { return dot(row, slopes); });
        return result;
    }

    double m_wander;
    Vector m_state;
    std::array<Vector, states> m_covariance{};
    double m_log_likelihood;
};

/// Signal over noise in one bit of \p slot. One that is weaker than its neighbours tells less.
double bit_snr(const SlotMeasure& measure, std::size_t slot, const LevelProfile& levels)
{
    const auto [amplitude, noise] = levels.at(slot, measure.misfit);
    return std::min(amplitude * amplitude, 2 * power_of(measure.gain)) * bit_samples / noise + 1e-6;
}

} // namespace

Fitter::Fitter(const Scheme& scheme, const Fit& first_guess)
    : m_scheme(scheme), m_first_guess(first_guess)
{
    for (std::size_t parameter = 0; parameter < Fit::parameters; ++parameter) {
        Slopes by{};
        by[parameter] = nudge;
        m_nudged[parameter] = first_guess.adjusted(by);
    }
}

Fitter::Linearised Fitter::linearised(const auto& phase_by) const
{
    Linearised result{phase_by(m_first_guess), {}};
    std::ranges::transform(m_nudged, result.slopes.begin(), [&](const Fit& nudged) {
        return (phase_by(nudged) - result.phase) / nudge;
    });
    return result;
}

void Fitter::note(std::size_t slot, const SlotMeasure& measure)
{
    m_observations.resize(std::max(m_observations.size(), slot + 1));
    const Symbol symbol = measure.choice.symbol;
    std::array<double, character_length> middles{};
    for (std::size_t index = 0; index < character_length; ++index)
        middles[index] = measure.fit.middle(slot * character_length + index);

    for (const std::size_t tone : {b_tone, y_tone}) {
        const auto mean_phase = [&](const Fit& fit) {
            double sum = 0;
            for (std::size_t index = 0; index < character_length; ++index)
                if (const KeyedBit bit = spellings[symbol][index]; bit.tone == tone)
                    sum += fit.phase(slot * character_length + index, bit.ones_before, tone,
                                     middles[index]);
            return sum / measure.tones[tone].bits;
        };
        Linearised observed = linearised(mean_phase);
        observed.phase = static_cast<double>(measure.choice.phase) * radians_per_step +
                         mean_phase(measure.fit) + measure.tones[tone].phase_error - observed.phase;
        m_observations[slot].tones[tone] = observed;
    }
    m_observations[slot].turn =
        linearised([&](const Fit& fit) { return fit.turn(character_length, ones_in(symbol)); });
}

ByTone<double> Fitter::depths(std::span<const SlotMeasure> slots, const LevelProfile& levels) const
{
    // The first guess counts for as much as a few bits.
    constexpr double first_weight = 5;
    ByTone<double> depth{};
    for (const std::size_t tone : {b_tone, y_tone}) {
        double sum = first_weight * m_first_guess.depth[tone];
        double weight = first_weight;
        for (std::size_t slot = 0; slot < slots.size(); ++slot) {
            const SlotMeasure::Tone& measured = slots[slot].tones[tone];
            const double trust = measured.bits * bit_snr(slots[slot], slot, levels);
            sum += trust * measured.depth;
            weight += trust;
        }
        depth[tone] = std::clamp(sum / weight, 0.3, 3.5);
    }
    if (!m_scheme.phase_modulated) {
        const double rms = std::hypot(depth[b_tone], depth[y_tone]) / std::numbers::sqrt2;
        depth = {depth[b_tone] / rms, depth[y_tone] / rms};
    }
    return depth;
}

Fit Fitter::fit(std::span<const SlotMeasure> slots, const LevelProfile& levels) const
{
    const double shift = m_first_guess.speed[b_tone] - m_first_guess.speed[y_tone];
    const double start_error = start_error_radians / (m_first_guess.y_lead ? 1 : shift);
    std::vector<Kalman> filters;
    for (const Temper& temper : tempers)
        filters.emplace_back(temper, m_observations[0].tones[y_tone].phase, start_error);
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
        const double snr = bit_snr(slots[slot], slot, levels);
        for (const std::size_t tone : {y_tone, b_tone}) {
            const double depth = slots[slot].fit.depth[tone];
            const double sharpness = depth * depth * (m_scheme.phase_modulated ? 1 : 2);
            const double variance = 1 / (sharpness * snr * slots[slot].tones[tone].bits);
            for (Kalman& filter : filters)
                filter.observe(m_observations[slot].tones[tone], variance + least_variance);
        }
        for (Kalman& filter : filters)
            filter.advance(m_observations[slot].turn);
    }

    const Kalman& best = *std::ranges::max_element(filters, {}, &Kalman::log_likelihood);
    Fit fit = m_first_guess.adjusted(best.parameters());
    // A fit to noise must not run away.
    fit.start =
        std::clamp(fit.start, m_first_guess.start - bit_samples, m_first_guess.start + bit_samples);
    fit.bit_length = std::clamp(fit.bit_length, 0.99 * bit_samples, 1.01 * bit_samples);
    fit.depth = depths(slots, levels);
    // Phasing has few characters with three Ys, so it foretells theirs worst.
    fit.wander =
        best.wander(linearised([](const Fit& each) { return each.turn(character_length, 3); }));
    return fit;
}

} // namespace dsc::coherent
