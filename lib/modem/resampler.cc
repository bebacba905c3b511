#include <dsc/modem/resampler.h>

#include <liquid/liquid.h>
#include <volk/volk.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace dsc {
namespace {

constexpr float attenuation_db = 80;
constexpr double min_rate_hz = 100;

// Interpolating between this many phases leaves errors below the stop band.
constexpr std::size_t max_phases = 64;

// VOLK takes this many at a time, and the rest one by one.
constexpr std::size_t taps_per_pass = 16;

// Early stages stop this far above the final band, which keeps their filters short.
constexpr double headroom = 5;
constexpr double max_decimation = 32;

bool is_whole(double ratio)
{
    return ratio == std::round(ratio);
}

/// A simple ratio lands on only a few phases.
std::size_t phases_for(double step)
{
    std::size_t phases = 1;
    while (phases < max_phases && !is_whole(step * static_cast<double>(phases)))
        ++phases;
    return phases;
}

/// By how much to decimate before the last stage; below 2 when that is not worth it.
double early_decimation(double rate_hz, double output_rate_hz, Passband passband)
{
    const double floor_hz = std::max(output_rate_hz, headroom * passband.stop_hz);
    const int most = static_cast<int>(std::min(rate_hz / floor_hz, max_decimation));
    // A factor of the whole ratio spares the last stage its interpolation.
    for (int factor = most; factor >= 2; --factor)
        if (is_whole(rate_hz / factor / output_rate_hz))
            return factor;
    return most;
}

using Taps = std::shared_ptr<const float>;

/// \param cutoff as a part of the input rate
Taps design_taps(std::size_t length, std::size_t phases, double cutoff)
{
    std::vector<float> prototype(length * phases + 1);
    liquid_firdes_kaiser(static_cast<unsigned>(prototype.size()),
                         static_cast<float>(cutoff / static_cast<double>(phases)), attenuation_db,
                         0, prototype.data());
    const auto gain = static_cast<float>(std::accumulate(prototype.begin(), prototype.end(), 0.0) /
                                         static_cast<double>(phases));

    // Even the unaligned kernel of VOLK 2.5 crashes on taps that are not aligned.
    auto* next = static_cast<float*>(
        volk_malloc((phases + 1) * length * sizeof(float), volk_get_alignment()));
    Taps taps(next, [](float* memory) { volk_free(memory); });
    for (std::size_t phase = 0; phase <= phases; ++phase)
        for (std::size_t tap = 0; tap < length; ++tap)
            *next++ = prototype[(tap + 1) * phases - phase] / gain;
    return taps;
}

/// A design takes milliseconds, and a search asks for the same few again and again.
Taps shared_taps(std::size_t length, std::size_t phases, double cutoff)
{
    constexpr std::size_t max_designs = 64;
    thread_local std::map<std::tuple<std::size_t, std::size_t, double>, Taps> designs;
    if (designs.size() > max_designs)
        designs.clear();
    Taps& taps = designs[{length, phases, cutoff}];
    if (!taps)
        taps = design_taps(length, phases, cutoff);
    return taps;
}

} // namespace

Resampler::Stage::Stage(double input_rate_hz, double output_rate_hz, Passband passband)
    : m_step(input_rate_hz / output_rate_hz), m_phases(phases_for(m_step))
{
    const double transition = (passband.stop_hz - passband.pass_hz) / input_rate_hz;
    const double cutoff = (passband.stop_hz + passband.pass_hz) / 2 / input_rate_hz;
    const std::size_t shortest =
        estimate_req_filter_len(static_cast<float>(transition), attenuation_db);
    m_length = (shortest / taps_per_pass + 1) * taps_per_pass;

    m_taps = shared_taps(m_length, m_phases, cutoff);
    m_window.resize(m_length / 2 - 1); // centres the filter on the first sample
}

Iq Resampler::Stage::filter(const Iq* window, std::size_t phase) const
{
    Iq sum;
    volk_32fc_32f_dot_prod_32fc_u(&sum, window, m_taps.get() + phase * m_length,
                                  static_cast<unsigned>(m_length));
    return sum;
}

void Resampler::Stage::process(std::span<const Iq> input, std::vector<Iq>& output)
{
    m_window.insert(m_window.end(), input.begin(), input.end());
    for (;; ++m_produced) {
        const double time = static_cast<double>(m_produced) * m_step;
        const std::size_t first = static_cast<std::uint64_t>(time) - m_dropped;
        if (first + m_length > m_window.size()) {
            const std::size_t spent = std::min(first, m_window.size());
            m_window.erase(m_window.begin(), m_window.begin() + static_cast<std::ptrdiff_t>(spent));
            m_dropped += spent;
            return;
        }
        if (m_phases == 1) {
            output.push_back(filter(&m_window[first], 0));
            continue;
        }
        const double position = (time - std::floor(time)) * static_cast<double>(m_phases);
        const auto phase = static_cast<std::size_t>(position);
        const auto later = static_cast<float>(position - static_cast<double>(phase));
        output.push_back(filter(&m_window[first], phase) * (1 - later) +
                         filter(&m_window[first], phase + 1) * later);
    }
}

void Resampler::Stage::finish(std::vector<Iq>& output)
{
    process(std::vector<Iq>(m_length / 2), output);
}

Resampler::Resampler(double input_rate_hz, double output_rate_hz, Passband passband)
{
    check_sample_rate(input_rate_hz, min_rate_hz, "a resampler");
    check_sample_rate(output_rate_hz, min_rate_hz, "a resampler");
    if (!(passband.pass_hz > 0 && passband.stop_hz > passband.pass_hz))
        throw std::invalid_argument("a stop band must begin above its pass band");
    if (const double edge_hz = input_rate_hz / 2; passband.stop_hz > edge_hz)
        passband = {std::min(passband.pass_hz, 0.85 * edge_hz), edge_hz};

    double rate_hz = input_rate_hz;
    for (double factor = 0; (factor = early_decimation(rate_hz, output_rate_hz, passband)) >= 2;) {
        const double next_hz = rate_hz / factor;
        m_stages.emplace_back(rate_hz, next_hz,
                              Passband{passband.pass_hz, next_hz - passband.stop_hz});
        m_between.emplace_back();
        rate_hz = next_hz;
    }
    m_stages.emplace_back(rate_hz, output_rate_hz, passband);
}

void Resampler::process(std::span<const Iq> input, std::vector<Iq>& output)
{
    run(input, output, false);
}

void Resampler::finish(std::vector<Iq>& output)
{
    run({}, output, true);
}

void Resampler::run(std::span<const Iq> input, std::vector<Iq>& output, bool ended)
{
    for (std::size_t i = 0; i < m_stages.size(); ++i) {
        const bool last = i == m_between.size();
        std::vector<Iq>& next = last ? output : m_between[i];
        if (!last)
            next.clear();
        m_stages[i].process(input, next);
        if (ended)
            m_stages[i].finish(next);
        input = next;
    }
}

} // namespace dsc
