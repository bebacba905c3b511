#include "slot_matcher.h"

#include "../../dsp/vectorised.h"

#include <algorithm>

namespace dsc::coherent {
namespace {

// A change of depth that is smaller than this is not worth new waveforms.
constexpr double depth_tolerance = 0.04;

/// Stored twice over, so that it can be read from any phase on.
using Ring = std::array<float, 2 * phase_steps>;

struct BitMatch {
    Ring real;
    Ring imaginary;
};

using BitMatches = std::array<ByTone<BitMatch>, character_length>;

/// For each bit, tone and count of Ys before it: steps from the slot's phase to the bit's.
using Offsets = std::array<ByTone<std::array<std::uint8_t, character_length>>, character_length>;

std::size_t nearest_step(double steps)
{
    return static_cast<std::size_t>(static_cast<std::int64_t>(std::floor(steps + 0.5))) %
           phase_steps;
}

/// \returns the best match at any phase
DSC_VECTORISED float correlate(const std::array<Iq, bit_samples>& samples,
                               const std::array<ByPhase, bit_samples>& real,
                               const std::array<ByPhase, bit_samples>& imaginary, BitMatch& match)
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

DSC_VECTORISED void spell(const BitMatches& bits, const Offsets& offsets, bool by_magnitude,
                          SlotTable& matches)
{
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        ByPhase real{};
        ByPhase imaginary{};
        for (std::size_t index = 0; index < character_length; ++index) {
            const auto [tone, ones_before] = spellings[symbol][index];
            const BitMatch& bit = bits[index][tone];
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
        matches[symbol] = real;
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

void SlotMatcher::shape(std::size_t tone, double depth)
{
    Waveforms& waveforms = m_waveforms[tone];
    const bool is_new = waveforms.depth == 0;
    waveforms.depth = depth;
    const double speed = two_pi * m_scheme.tone_hz(tone) / m_scheme.baseband_rate_hz();
    for (std::size_t phase = 0; phase < phase_steps; ++phase) {
        for (std::size_t i = 0; i < bit_samples; ++i) {
            Iq& bare = waveforms.bare_tone[phase][i];
            if (is_new)
                bare = phasor(static_cast<double>(phase) * radians_per_step +
                              speed * (static_cast<double>(i) - (bit_samples - 1) / 2.0));
            const Iq value = m_scheme.waveform(static_cast<float>(depth), bare);
            waveforms.by_phase[phase][i] = value;
            waveforms.real[i][phase] = value.real();
            waveforms.imaginary[i][phase] = value.imag();
        }
    }
}

void SlotMatcher::load(std::span<const Iq> baseband, std::size_t slot, const Fit& fit,
                       double carrier_speed)
{
    for (const std::size_t tone : {b_tone, y_tone})
        if (std::abs(fit.depth[tone] - m_waveforms[tone].depth) > depth_tolerance)
            shape(tone, fit.depth[tone]);
    m_fit = fit;
    m_first_bit = slot * character_length;

    Bit ramp;
    const Iq turn = phasor(-carrier_speed);
    ramp[0] = 1;
    for (std::size_t i = 1; i < bit_samples; ++i)
        ramp[i] = ramp[i - 1] * turn;
    const double slot_middle = fit.bit_start(m_first_bit + character_length / 2);
    for (std::size_t index = 0; index < character_length; ++index) {
        // A fit to noise can wander anywhere.
        const std::ptrdiff_t first = std::clamp<std::ptrdiff_t>(
            fit.first_sample(m_first_bit + index), 0, std::ssize(baseband) - std::ssize(ramp));
        const Iq back = phasor(-carrier_speed * (static_cast<double>(first) - slot_middle));
        for (std::size_t i = 0; i < bit_samples; ++i)
            m_bits[index][i] = baseband[first + i] * back * ramp[i];
    }
}

double SlotMatcher::steps_at(std::size_t index, KeyedBit bit) const
{
    const std::size_t number = m_first_bit + index;
    return m_fit.phase(number, bit.ones_before, bit.tone, m_fit.middle(number)) / radians_per_step;
}

BitFits SlotMatcher::match(SlotTable& matches) const
{
    BitMatches bits;
    Offsets offsets{};
    BitFits fits{};
    const double steps_per_one = (m_fit.turn(1, 1) - m_fit.turn(1, 0)) / radians_per_step;
    for (std::size_t index = 0; index < character_length; ++index) {
        for (const std::size_t tone : {b_tone, y_tone}) {
            const Waveforms& waveforms = m_waveforms[tone];
            fits[index][tone] =
                correlate(m_bits[index], waveforms.real, waveforms.imaginary, bits[index][tone]) /
                (m_scheme.phase_modulated ? 1 : static_cast<float>(waveforms.depth));
            const double steps = steps_at(index, {tone, 0});
            for (std::size_t ones = 0; ones <= index; ++ones)
                offsets[index][tone][ones] = static_cast<std::uint8_t>(
                    nearest_step(steps + static_cast<double>(ones) * steps_per_one));
        }
    }
    spell(bits, offsets, m_scheme.phase_modulated, matches);
    return fits;
}

float SlotMatcher::energy_of(std::size_t symbol) const
{
    if (m_scheme.phase_modulated)
        return slot_samples;
    const auto ones = static_cast<double>(ones_in(symbol));
    const double y = m_waveforms[y_tone].depth;
    const double b = m_waveforms[b_tone].depth;
    return static_cast<float>(bit_samples * (ones * y * y + (character_length - ones) * b * b));
}

SlotMeasure SlotMatcher::measure(Choice choice, const BitFits& bits) const
{
    const Spelling& spelling = spellings[choice.symbol];
    SlotMeasure measure{choice, m_fit, 0, 0, 0, 0, {}};
    std::array<std::size_t, character_length> steps{};
    for (std::size_t index = 0; index < character_length; ++index) {
        const std::size_t tone = spelling[index].tone;
        const double exact = static_cast<double>(choice.phase) + steps_at(index, spelling[index]);
        steps[index] = nearest_step(exact);
        measure.gain += dot(m_bits[index], m_waveforms[tone].by_phase[steps[index]]);
        measure.unruly_energy += bits[index][tone] * bits[index][tone] / bit_samples;
        measure.tones[tone].bits += 1;
        measure.tones[tone].phase_error += (std::floor(exact + 0.5) - exact) * radians_per_step;
    }
    measure.gain /= energy_of(choice.symbol);
    measure.unruly_energy -= power_of(measure.gain) * energy_of(choice.symbol);
    // Plain tones have no carrier, so all of their phase is the tone's.
    const Iq gain = m_scheme.phase_modulated ? measure.gain : std::abs(measure.gain);
    const Iq undo = power_of(gain) > 0 ? std::conj(gain) / power_of(gain) : 0;

    for (std::size_t index = 0; index < character_length; ++index) {
        const std::size_t tone = spelling[index].tone;
        const Bit& waveform = m_waveforms[tone].by_phase[steps[index]];
        const Bit& bare = m_waveforms[tone].bare_tone[steps[index]];
        Bit rest;
        Iq error; // its real part deepens the tone, and its imaginary part advances it
        for (std::size_t i = 0; i < bit_samples; ++i) {
            rest[i] = m_bits[index][i] - measure.gain * waveform[i];
            measure.misfit += power_of(rest[i]) / slot_samples;
            if (m_scheme.phase_modulated)
                error += (rest[i] * undo * std::conj(waveform[i])).imag() * 2 *
                         Iq(bare[i].imag(), bare[i].real());
            else
                error += (m_bits[index][i] * undo - waveform[i]) * std::conj(bare[i]);
        }
        const Waveforms& other = m_waveforms[1 - tone];
        const double other_power = m_scheme.phase_modulated ? 1 : other.depth * other.depth;
        measure.noise += power_of(dot(rest, other.by_phase[steps[index]])) /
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
