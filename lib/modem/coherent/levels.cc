#include "levels.h"

#include <dsc/dsp/statistics.h>

#include <algorithm>

namespace dsc::coherent {
namespace {

// A slot's misfit is within this factor of the usual one by chance.
constexpr float residual_scatter = 1.3F;

// The amplitude is averaged over this many slots either side.
constexpr std::ptrdiff_t smoothing_slots = 2;

// No bit is trusted beyond this energy over noise, since no transmitter is quite its model.
constexpr float most_bit_snr = 20;

// Unruly energy beyond what noise gives shows that the phase does not run on from bit to bit as the
// model has it. Unlike noise, that error can favour the same wrong symbol in both copies, so it is
// taken to lie in this few dimensions.
constexpr float error_dimensions = 3;

constexpr float tiny = 1e-12F;

float incoherent_excess(const Scheme& scheme, const SlotMeasure& slot)
{
    // What is left once the unruly energy is taken out is true noise, whatever the transmitter
    // does.
    const auto share = static_cast<float>(scheme.noise_bandwidth_bauds() - 1.5) / bit_samples;
    const float noise =
        std::max((slot.residual_power - slot.incoherent_energy / slot_samples) / share, tiny);

    // The most that noise gives, as measured. Under a weak signal it has more phases to pick from.
    const float snr = power_of(slot.gain) * bit_samples / noise;
    const float most = scheme.phase_modulated ? 23 + 11 / (1 + snr * snr) : 14;
    return slot.incoherent_energy - most * noise;
}

} // namespace

LevelProfile::LevelProfile(const Scheme& scheme, std::span<const SlotMeasure> slots)
{
    const std::ptrdiff_t count = std::ssize(slots);
    std::vector<float> residuals;
    for (const SlotMeasure& slot : slots)
        residuals.push_back(slot.residual_power);
    m_median_residual = std::max(median_of(residuals), tiny);

    std::vector<float> precision;
    std::vector<float> amplitudes;
    float colouring = 0;
    for (const SlotMeasure& slot : slots) {
        colouring += slot.noise / smoothed(slot.residual_power);
        precision.push_back(std::min(1.0F, m_median_residual / smoothed(slot.residual_power)));
        amplitudes.push_back(std::sqrt(power_of(slot.gain)));
    }
    m_noise_colouring = colouring / static_cast<float>(count);

    std::vector<float> excesses;
    for (const SlotMeasure& slot : slots)
        excesses.push_back(incoherent_excess(scheme, slot));
    m_model_error = std::max(median_of(excesses), 0.0F) / error_dimensions;

    const auto mean_between = [&](std::ptrdiff_t first, std::ptrdiff_t last) {
        float sum = 0;
        float weight = 0;
        for (std::ptrdiff_t slot = std::max<std::ptrdiff_t>(first, 0);
             slot <= std::min(last, count - 1); ++slot) {
            sum += precision[slot] * amplitudes[slot];
            weight += precision[slot];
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

float LevelProfile::smoothed(float residual_power) const
{
    return std::max(tiny, std::clamp(m_median_residual, residual_power / residual_scatter,
                                     residual_power * residual_scatter));
}

Trellis::Levels LevelProfile::at(std::size_t slot, float residual_power) const
{
    const float amplitude = m_amplitudes[std::min(slot, m_amplitudes.size() - 1)];
    const float least_noise =
        std::max(amplitude * amplitude, m_signal_power / 10) * bit_samples / most_bit_snr;
    return {amplitude,
            std::max(m_noise_colouring * smoothed(residual_power) + m_model_error, least_noise)};
}

} // namespace dsc::coherent
