#include "matched_scanner.h"

#include "../../dsp/vectorised.h"
#include "history.h"

#include <numeric>

namespace dsc::coherent {
namespace {

constexpr std::size_t steps_per_bit = 2;
constexpr std::size_t slice_bins = steps_per_bit * Scanner::block_bits;
constexpr std::size_t dx_characters = 6;

// Carriers are tried this many bins apart, which is a sixteenth of the baud rate.
constexpr std::ptrdiff_t shift_bins = 16;

// Where most of a first sideband lies, in shifts from the carrier: 1050 to 2400 Hz.
constexpr std::ptrdiff_t sideband_from = 14;
constexpr std::ptrdiff_t sideband_to = 32;

// The share by which both humps together must exceed the noise: 1.7 standard deviations. A call at
// 31 dB-Hz gives from 3.7 to 7.4, by how much of the block it fills.
constexpr float least_excess = 0.07F;

// The median of a mean of sixteen bins of noise, over their true mean.
constexpr float median_bias = 0.979F;

// A weak call is judged against the noise floor. From the first of these times the floor to the
// second, that gives way to the signal's own power, so that a carrier or speech scores little.
constexpr float weak_up_to = 1.35F;
constexpr float strong_from = 2;

constexpr double noise_band_hz = 5000;
constexpr std::size_t max_candidates = 2;

/// Noise passes this a few times in a million.
float detection_threshold(std::size_t terms)
{
    return 0.82F * static_cast<float>(terms) + 5.7F * std::sqrt(static_cast<float>(terms));
}

DSC_VECTORISED void multiply(const Iq* left, std::span<const Iq> right, Iq* product)
{
    for (std::size_t i = 0; i < right.size(); ++i)
        product[i] = left[i] * right[i];
}

/// The mean of the powers of \p samples, whose number is a multiple of `shift_bins`.
float mean_power(std::span<const Iq> samples)
{
    constexpr std::size_t lanes = 2 * shift_bins;
    const auto* parts = reinterpret_cast<const float*>(samples.data());
    std::array<float, lanes> sums{};
    for (std::size_t first = 0; first < 2 * samples.size(); first += lanes)
        for (std::size_t lane = 0; lane < lanes; ++lane)
            sums[lane] += parts[first + lane] * parts[first + lane];
    return sum_of(sums) / static_cast<float>(samples.size());
}

/// Turns down a crash of noise, which would otherwise hide all else in its block. A call that
/// starts in the block fills about half of it at least, and so is not taken for one.
DSC_VECTORISED void level_bursts(std::span<Iq> block)
{
    constexpr std::size_t stretches = 32;
    constexpr std::size_t usual_rank = 20;
    constexpr float most_over_usual = 2;
    const std::size_t length = block.size() / stretches;
    std::array<float, stretches> powers;
    for (std::size_t stretch = 0; stretch < stretches; ++stretch)
        powers[stretch] = mean_power(block.subspan(stretch * length, length));
    auto ranked = powers;
    std::ranges::nth_element(ranked, ranked.begin() + usual_rank);
    for (std::size_t stretch = 0; stretch < stretches; ++stretch)
        if (powers[stretch] > most_over_usual * ranked[usual_rank]) {
            const float gain = std::sqrt(ranked[usual_rank] / powers[stretch]);
            for (Iq& sample : block.subspan(stretch * length, length))
                sample *= gain;
        }
}

using ByStart = std::array<float, steps_per_bit * Scanner::hop_bits>;

/// Scores each start by its six characters. They add by amplitude, since the edge of any signal can
/// fill one or two of them.
/// \returns the power that they are judged against
DSC_VECTORISED float sum_characters(std::span<const Iq> matches, float floor, ByStart& scores)
{
    const float mean = mean_power(matches);
    const float noise = std::max(
        floor, std::min(mean, floor + (mean - weak_up_to * floor) / (strong_from - weak_up_to)));
    const float weight = noise > 0 ? 1 / noise : 0;
    std::array<float, slice_bins> amplitudes;
    std::ranges::transform(matches, amplitudes.begin(),
                           [weight](Iq match) { return std::sqrt(weight * power_of(match)); });
    for (std::size_t start = 0; start < scores.size(); ++start) {
        float sum = 0;
        for (std::size_t character = 0; character < dx_characters; ++character)
            sum += amplitudes[start + steps_per_bit *
                                          (Scanner::edge_bits + 2 * character_length * character)];
        scores[start] = sum * sum / dx_characters;
    }
    return noise;
}

/// A bare carrier scores in one sideband, so neither counts for much more than the other.
DSC_VECTORISED void add_sideband(const ByStart& other, ByStart& scores)
{
    constexpr float most_imbalance = 2.5F;
    for (std::size_t start = 0; start < scores.size(); ++start)
        scores[start] = std::min(scores[start] + other[start],
                                 (1 + most_imbalance) * std::min(scores[start], other[start]));
}

} // namespace

Scanner::Scanner(const Scheme& scheme)
    : m_scheme(scheme),
      m_block(block_bits * scheme.input_bit_samples),
      m_slice(slice_bins, Fft::Direction::inverse),
      m_taper(m_block.input().size()),
      m_levels(m_taper.size() / shift_bins)
{
    // The taper keeps a loud neighbour's skirts down. Its alternating sign centres the spectrum.
    const auto edge = static_cast<double>(edge_bits * scheme.input_bit_samples);
    for (std::size_t i = 0; i < m_taper.size(); ++i) {
        const double inside = static_cast<double>(std::min(i, m_taper.size() - 1 - i)) / edge;
        const double rise = std::sin(std::min(inside, 1.0) * std::numbers::pi / 2);
        m_taper[i] = static_cast<float>(i % 2 == 0 ? rise * rise : -rise * rise);
    }

    const double bin_hz = scheme.baud() / block_bits;
    for (const int side : scheme.sidebands()) {
        double phase = 0;
        for (std::size_t i = 0; i < character_length * scheme.input_bit_samples; ++i) {
            m_block.input()[i] = phasor(side * phase) * (i % 2 == 0 ? 1.0F : -1.0F);
            const bool bit = character_bit(*phasing_character(0), i / scheme.input_bit_samples);
            phase += two_pi * scheme.tone_hz(bit ? y_tone : b_tone) / scheme.input_rate_hz();
        }
        Sideband& sideband = m_sidebands.emplace_back();
        sideband.first_bin = std::lround(side * scheme.subcarrier_hz() / bin_hz - slice_bins / 2.0);
        const auto slice =
            m_block.run().subspan(std::ssize(m_taper) / 2 + sideband.first_bin, slice_bins);
        // Noise then comes out with the power that it has in a bin.
        const float gain = 1 / std::sqrt(mean_power(slice) * slice_bins);
        for (const Iq bin : slice)
            sideband.filter.push_back(std::conj(bin) * gain);
    }
}

Scanner::Result Scanner::scan(std::span<const Iq> block, double ignored_power)
{
    const float gain = normalising_gain(block);
    if (gain == 0)
        return {};
    transform(block, gain);

    Result result;
    const double shift_hz = m_scheme.baud() / block_bits * shift_bins;
    const double bin_power_per_density =
        double{gain} * gain * static_cast<double>(block.size()) * m_scheme.input_rate_hz();
    float floor = 0;
    if (m_scheme.phase_modulated) {
        floor = median_level(m_scheme.reach_hz + sideband_to * shift_hz);
        result.noise_density = median_level(noise_band_hz) / bin_power_per_density;
    }
    // A third of a call's power is in each hump.
    const auto ignored = static_cast<float>(
        ignored_power / 3 / ((sideband_to - sideband_from) * shift_hz) * bin_power_per_density);

    std::vector<Peak> peaks;
    const std::ptrdiff_t reach = std::lround(m_scheme.reach_hz / shift_hz);
    for (std::ptrdiff_t shift = -reach; shift <= reach; ++shift)
        if (!m_scheme.phase_modulated || passes_energy_gate(shift, floor, ignored))
            if (const Peak peak = best_at(shift, floor); peak.score > 0)
                peaks.push_back(peak);

    while (!peaks.empty() && result.candidates.size() < max_candidates) {
        const Peak best = *std::ranges::max_element(peaks, {}, &Peak::score);
        const double start_bits = edge_bits + static_cast<double>(best.time) / steps_per_bit;
        result.candidates.push_back({start_bits * static_cast<double>(m_scheme.input_bit_samples),
                                     static_cast<double>(best.shift) * shift_hz,
                                     best.power / (double{gain} * gain)});
        // What is much lower is an echo of this peak, or is found once its call is subtracted.
        std::erase_if(peaks, [&](const Peak& other) {
            return std::abs(other.shift - best.shift) <= 2 || other.score < 0.7F * best.score;
        });
    }
    return result;
}

void Scanner::transform(std::span<const Iq> block, float gain)
{
    std::ranges::transform(block, m_taper, m_block.input().begin(),
                           [gain](Iq sample, float taper) { return sample * (gain * taper); });
    level_bursts(m_block.input());
    m_spectrum = m_block.run();
    for (std::size_t level = 0; level < m_levels.size(); ++level)
        m_levels[level] = mean_power(m_spectrum.subspan(level * shift_bins, shift_bins));
}

/// The noise in a bin, whatever signals fill less than half of the band.
float Scanner::median_level(double within_hz) const
{
    const std::ptrdiff_t half = std::lround(within_hz / m_scheme.baud() * block_bits / shift_bins);
    const auto middle = m_levels.begin() + std::ssize(m_levels) / 2;
    std::vector<float> levels(middle - half, middle + half);
    std::ranges::nth_element(levels, levels.begin() + half);
    return levels[half] / median_bias;
}

bool Scanner::passes_energy_gate(std::ptrdiff_t shift, float floor, float ignored) const
{
    const auto carrier = m_levels.begin() + std::ssize(m_levels) / 2 + shift;
    const float upper =
        std::reduce(carrier + sideband_from, carrier + sideband_to) / (sideband_to - sideband_from);
    const float lower =
        std::reduce(carrier - sideband_to, carrier - sideband_from) / (sideband_to - sideband_from);
    return std::min(upper, lower) > floor * (1 - least_excess / 2) + ignored &&
           (upper + lower) / 2 > floor * (1 + least_excess);
}

/// The best start for a carrier at \p shift. Its score is zero if noise could have given it.
Scanner::Peak Scanner::best_at(std::ptrdiff_t shift, float floor)
{
    const std::ptrdiff_t carrier = std::ssize(m_spectrum) / 2 + shift * shift_bins;
    std::array<ByStart, 2> scores;
    float noise = 0;
    for (std::size_t side = 0; side < m_sidebands.size(); ++side) {
        multiply(&m_spectrum[carrier + m_sidebands[side].first_bin], m_sidebands[side].filter,
                 m_slice.input().data());
        noise += sum_characters(m_slice.run(), floor, scores[side]);
    }
    if (m_sidebands.size() > 1)
        add_sideband(scores[1], scores[0]);
    const float best = greatest(scores[0]);
    if (!(best > detection_threshold(dx_characters * m_sidebands.size())))
        return {};
    const auto time = std::ranges::find(scores[0], best) - scores[0].begin();
    return {best, best * noise, static_cast<std::size_t>(time), shift};
}

} // namespace dsc::coherent
