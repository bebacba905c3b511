#include "levels.h"

#include <dsc/dsp/statistics.h>

#include <algorithm>

namespace dsc::coherent {
namespace {

// A slot's misfit is within this factor of the usual one by chance.
constexpr float misfit_scatter = 1.3F;

// The amplitude is averaged over this many slots either side.
constexpr std::ptrdiff_t smoothing_slots = 2;

// No bit is trusted beyond this energy over noise, since no transmitter is quite its model.
constexpr float most_bit_snr = 20;

// Unruly energy beyond what noise gives shows that the phase does not run on from bit to bit as the
// model has it. Unlike noise, that error can favour the same wrong symbol in both copies, so it is
// taken to lie in this few dimensions.
constexpr float error_dimensions = 3;

constexpr float tiny = 1e-12F;

float unruly_excess(const Scheme& scheme, const SlotMeasure& slot)
{
    // What is left once the unruly energy is taken out is true noise, whatever the transmitter
    // does.
    const auto share = static_cast<float>(scheme.noise_bandwidth_bauds() - 1.5) / bit_samples;
    const float noise = std::max((slot.misfit - slot.unruly_energy / slot_samples) / share, tiny);

    // The most that noise gives, as measured. Under a weak signal it has more phases to pick from.
    const float snr = power_of(slot.gain) * bit_samples / noise;
    const float most = scheme.phase_modulated ? 23 + 11 / (1 + snr * snr) : 14;
    return slot.unruly_energy - most * noise;
}

} // namespace

LevelProfile::LevelProfile(const Scheme& scheme, std::span<const SlotMeasure> slots)
{
    const std::ptrdiff_t count = std::ssize(slots);
    std::vector<float> misfits;
    for (const SlotMeasure& slot : slots)
        misfits.push_back(slot.misfit);
    m_usual_misfit = std::max(median_of(misfits), tiny);

    std::vector<float> trust;
    std::vector<float> amplitudes;
    float colour = 0;
    for (const SlotMeasure& slot : slots) {
        colour += slot.noise / smoothed(slot.misfit);
        trust.push_back(std::min(1.0F, m_usual_misfit / smoothed(slot.misfit)));
        amplitudes.push_back(std::sqrt(power_of(slot.gain)));
    }
    m_colour = colour / static_cast<float>(count);

    std::vector<float> excesses;
    for (const SlotMeasure& slot : slots)
        excesses.push_back(unruly_excess(scheme, slot));
    m_distrust = std::max(median_of(excesses), 0.0F) / error_dimensions;

    const auto mean_between = [&](std::ptrdiff_t first, std::ptrdiff_t last) {
        float sum = 0;
        float weight = 0;
        for (std::ptrdiff_t slot = std::max<std::ptrdiff_t>(first, 0);
             slot <= std::min(last, count - 1); ++slot) {
            sum += trust[slot] * amplitudes[slot];
            weight += trust[slot];
        }
        return sum / weight;
    };
    const float mean = mean_between(0, count);
    float variance = 0;
    for (std::ptrdiff_t slot = 0; slot < count; ++slot) {
        const float local = mean_between(slot - smoothing_slots, slot + smoothing_slots);
        m_amplitudes.push_back(local);
        variance += (local - mean) * (local - mean) / static_cast<float>(count);
    }

    // Only the part of that variance which noise cannot account for is fading.
    const float slot_variance = noise() / slot_samples / 2;
    const float by_noise = 1.5F * slot_variance / (2 * smoothing_slots + 1);
    const float fading = variance > by_noise ? 1 - by_noise / variance : 0;
    for (float& amplitude : m_amplitudes) {
        amplitude = mean + fading * (amplitude - mean);
        // Noise makes a magnitude larger.
        const float power = std::max(amplitude * amplitude - 2 * slot_variance, tiny);
        amplitude = std::sqrt(power);
        m_signal_power += power / static_cast<float>(count);
    }
}

float LevelProfile::smoothed(float misfit) const
{
    return std::max(tiny,
                    std::clamp(m_usual_misfit, misfit / misfit_scatter, misfit * misfit_scatter));
}

Trellis::Levels LevelProfile::at(std::size_t slot, float misfit) const
{
    const float amplitude = m_amplitudes[std::min(slot, m_amplitudes.size() - 1)];
    const float least_noise =
        std::max(amplitude * amplitude, m_signal_power / 10) * bit_samples / most_bit_snr;
    return {amplitude, std::max(m_colour * smoothed(misfit) + m_distrust, least_noise)};
}

} // namespace dsc::coherent
