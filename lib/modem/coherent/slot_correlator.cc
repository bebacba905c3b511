#include "slot_correlator.h"

#include "../../dsp/vectorised.h"

#include <algorithm>

namespace dsc::coherent {
namespace {

// A change of depth that is smaller than this is not worth new waveforms.
constexpr double depth_tolerance = 0.04;

/// Stored twice over, so that it can be read from any phase on.
using Ring = std::array<float, 2 * phase_steps>;

struct PhaseCorrelations {
    Ring real;
    Ring imaginary;
};

using CharacterCorrelations = std::array<ByTone<PhaseCorrelations>, character_length>;

/// For each bit, tone and count of Ys before it: steps from the slot's phase to the bit's.
using Offsets = std::array<ByTone<std::array<std::uint8_t, character_length>>, character_length>;

std::size_t nearest_step(double steps)
{
    return static_cast<std::size_t>(static_cast<std::int64_t>(std::floor(steps + 0.5))) %
           phase_steps;
}

/// \returns the best match at any phase
DSC_VECTORISED float correlate_bit(const std::array<Iq, bit_samples>& samples,
                                   const std::array<ByPhase, bit_samples>& real,
                                   const std::array<ByPhase, bit_samples>& imaginary,
                                   PhaseCorrelations& match)
{
    ByPhase in_phase{};
    ByPhase quadrature{};
    for (std::size_t i = 0; i < bit_samples; ++i) {
        const float x = samples[i].real();
        const float y = samples[i].imag();
        for (std::size_t phase = 0; phase < phase_steps; ++phase) {
            in_phase[phase] += x * real[i][phase] + y * imaginary[i][phase];
            quadrature[phase] += y * real[i][phase] - x * imaginary[i][phase];
        }
    }
    ByPhase power;
    for (std::size_t phase = 0; phase < phase_steps; ++phase) {
        match.real[phase] = match.real[phase + phase_steps] = in_phase[phase];
        match.imaginary[phase] = match.imaginary[phase + phase_steps] = quadrature[phase];
        power[phase] = in_phase[phase] * in_phase[phase] + quadrature[phase] * quadrature[phase];
    }
    return std::sqrt(greatest(power));
}

DSC_VECTORISED void sum_over_characters(const CharacterCorrelations& bits, const Offsets& offsets,
                                        bool by_magnitude, SlotTable& correlations)
{
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        ByPhase real{};
        ByPhase imaginary{};
        for (std::size_t index = 0; index < character_length; ++index) {
            const auto [tone, ones_before] = keyed_characters[symbol][index];
            const PhaseCorrelations& bit = bits[index][tone];
            const std::size_t offset = offsets[index][tone][ones_before];
            for (std::size_t phase = 0; phase < phase_steps; ++phase) {
                real[phase] += bit.real[offset + phase];
                imaginary[phase] += bit.imaginary[offset + phase];
            }
        }
        if (by_magnitude)
            for (std::size_t phase = 0; phase < phase_steps; ++phase)
                real[phase] =
                    std::sqrt(real[phase] * real[phase] + imaginary[phase] * imaginary[phase]);
        correlations[symbol] = real;
    }
}

Iq dot(const std::array<Iq, bit_samples>& samples, const std::array<Iq, bit_samples>& waveform)
{
    Iq sum;
    for (std::size_t i = 0; i < bit_samples; ++i)
        sum += samples[i] * std::conj(waveform[i]);
    return sum;
}

} // namespace

void SlotCorrelator::shape(std::size_t tone, double depth)
{
    Waveforms& waveforms = m_waveforms[tone];
    const bool is_new = waveforms.depth == 0;
    waveforms.depth = depth;
    const double omega = two_pi * m_scheme.tone_hz(tone) / m_scheme.baseband_rate_hz();
    for (std::size_t phase = 0; phase < phase_steps; ++phase) {
        for (std::size_t i = 0; i < bit_samples; ++i) {
            Iq& bare = waveforms.bare_tone[phase][i];
            if (is_new)
                bare = phasor(static_cast<double>(phase) * radians_per_step +
                              omega * (static_cast<double>(i) - (bit_samples - 1) / 2.0));
            const Iq value = m_scheme.waveform(static_cast<float>(depth), bare);
            waveforms.by_phase[phase][i] = value;
            waveforms.real[i][phase] = value.real();
            waveforms.imaginary[i][phase] = value.imag();
        }
    }
}

void SlotCorrelator::load(std::span<const Iq> baseband, std::size_t slot,
                          const TransmitterModel& model, double carrier_omega)
{
    for (const std::size_t tone : {b_tone, y_tone})
        if (std::abs(model.depth[tone] - m_waveforms[tone].depth) > depth_tolerance)
            shape(tone, model.depth[tone]);
    m_model = model;
    m_first_bit = slot * character_length;

    Bit ramp;
    const Iq rotation = phasor(-carrier_omega);
    ramp[0] = 1;
    for (std::size_t i = 1; i < bit_samples; ++i)
        ramp[i] = ramp[i - 1] * rotation;
    const double slot_middle = model.bit_start(m_first_bit + character_length / 2);
    for (std::size_t index = 0; index < character_length; ++index) {
        // A fit to noise can wander anywhere.
        const std::ptrdiff_t first = std::clamp<std::ptrdiff_t>(
            model.first_sample(m_first_bit + index), 0, std::ssize(baseband) - std::ssize(ramp));
        const Iq back = phasor(-carrier_omega * (static_cast<double>(first) - slot_middle));
        for (std::size_t i = 0; i < bit_samples; ++i)
            m_bits[index][i] = baseband[first + i] * back * ramp[i];
    }
}

double SlotCorrelator::steps_at(std::size_t index, KeyedBit bit) const
{
    const std::size_t number = m_first_bit + index;
    return m_model.phase(number, bit.ones_before, bit.tone, m_model.middle(number)) /
           radians_per_step;
}

BitCorrelations SlotCorrelator::correlate(SlotTable& correlations) const
{
    CharacterCorrelations bits;
    Offsets offsets{};
    BitCorrelations by_bit{};
    const double steps_per_one =
        (m_model.phase_advance(1, 1) - m_model.phase_advance(1, 0)) / radians_per_step;
    for (std::size_t index = 0; index < character_length; ++index) {
        for (const std::size_t tone : {b_tone, y_tone}) {
            const Waveforms& waveforms = m_waveforms[tone];
            by_bit[index][tone] =
                correlate_bit(m_bits[index], waveforms.real, waveforms.imaginary,
                              bits[index][tone]) /
                (m_scheme.phase_modulated ? 1 : static_cast<float>(waveforms.depth));
            const double steps = steps_at(index, {tone, 0});
            for (std::size_t ones = 0; ones <= index; ++ones)
                offsets[index][tone][ones] = static_cast<std::uint8_t>(
                    nearest_step(steps + static_cast<double>(ones) * steps_per_one));
        }
    }
    sum_over_characters(bits, offsets, m_scheme.phase_modulated, correlations);
    return by_bit;
}

float SlotCorrelator::energy_of(std::size_t symbol) const
{
    if (m_scheme.phase_modulated)
        return slot_samples;
    const auto ones = static_cast<double>(ones_in(symbol));
    const double y = m_waveforms[y_tone].depth;
    const double b = m_waveforms[b_tone].depth;
    return static_cast<float>(bit_samples * (ones * y * y + (character_length - ones) * b * b));
}

SlotMeasure SlotCorrelator::measure(Hypothesis decision, const BitCorrelations& bits) const
{
    const KeyedCharacter& keyed = keyed_characters[decision.symbol];
    SlotMeasure measure{decision, m_model, 0, 0, 0, 0, {}};
    std::array<std::size_t, character_length> steps{};
    for (std::size_t index = 0; index < character_length; ++index) {
        const std::size_t tone = keyed[index].tone;
        const double exact = static_cast<double>(decision.phase) + steps_at(index, keyed[index]);
        steps[index] = nearest_step(exact);
        measure.gain += dot(m_bits[index], m_waveforms[tone].by_phase[steps[index]]);
        measure.incoherent_energy += bits[index][tone] * bits[index][tone] / bit_samples;
        measure.tones[tone].bits += 1;
        measure.tones[tone].phase_error += (std::floor(exact + 0.5) - exact) * radians_per_step;
    }
    measure.gain /= energy_of(decision.symbol);
    measure.incoherent_energy -= power_of(measure.gain) * energy_of(decision.symbol);
    // Plain tones have no carrier, so all of their phase is the tone's.
    const Iq gain = m_scheme.phase_modulated ? measure.gain : std::abs(measure.gain);
    const Iq undo = power_of(gain) > 0 ? std::conj(gain) / power_of(gain) : 0;

    for (std::size_t index = 0; index < character_length; ++index) {
        const std::size_t tone = keyed[index].tone;
        const Bit& waveform = m_waveforms[tone].by_phase[steps[index]];
        const Bit& bare = m_waveforms[tone].bare_tone[steps[index]];
        Bit residual;
        Iq error; // its real part deepens the tone, and its imaginary part advances it
        for (std::size_t i = 0; i < bit_samples; ++i) {
            residual[i] = m_bits[index][i] - measure.gain * waveform[i];
            measure.residual_power += power_of(residual[i]) / slot_samples;
            if (m_scheme.phase_modulated)
                error += (residual[i] * undo * std::conj(waveform[i])).imag() * 2 *
                         Iq(bare[i].imag(), bare[i].real());
            else
                error += (m_bits[index][i] * undo - waveform[i]) * std::conj(bare[i]);
        }
        const Waveforms& other = m_waveforms[1 - tone];
        const double other_power = m_scheme.phase_modulated ? 1 : other.depth * other.depth;
        measure.noise += power_of(dot(residual, other.by_phase[steps[index]])) /
                         static_cast<float>(other_power * slot_samples);

        const double depth = m_waveforms[tone].depth;
        measure.tones[tone].depth += depth + error.real() / bit_samples;
        measure.tones[tone].phase_error += error.imag() / bit_samples / depth;
    }
    for (SlotMeasure::Tone& tone : measure.tones) {
        tone.phase_error /= tone.bits;
        tone.depth /= tone.bits;
    }
    return measure;
}

} // namespace dsc::coherent
