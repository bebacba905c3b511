#include "fir_kernel.h"

#include "vectorised.h"

#include <dsc/dsp/resampler.h>

#include <liquid/liquid.h>

#include <cstring>
#include <map>
#include <numbers>
#include <numeric>
#include <tuple>

namespace dsc {
namespace {

using Taps = std::shared_ptr<const std::vector<float>>;

Taps design_low_pass(std::size_t length, std::size_t phases, double cutoff)
{
    std::vector<float> prototype(length * phases + 1);
    liquid_firdes_kaiser(static_cast<unsigned>(prototype.size()),
                         static_cast<float>(cutoff / static_cast<double>(phases)),
                         Passband::attenuation_db, 0, prototype.data());
    const auto gain = static_cast<float>(std::accumulate(prototype.begin(), prototype.end(), 0.0) /
                                         static_cast<double>(phases));
    std::vector<float> taps;
    for (std::size_t phase = 0; phase <= phases; ++phase)
        for (std::size_t tap = 0; tap < length; ++tap)
            taps.insert(taps.end(), 2, prototype[(tap + 1) * phases - phase] / gain);
    return std::make_shared<std::vector<float>>(std::move(taps));
}

/// A design takes milliseconds, and a search asks for the same few again and again.
Taps shared_low_pass(std::size_t length, std::size_t phases, double cutoff)
{
    constexpr std::size_t max_designs = 64;
    thread_local std::map<std::tuple<std::size_t, std::size_t, double>, Taps> designs;
    if (designs.size() > max_designs)
        designs.clear();
    Taps& taps = designs[{length, phases, cutoff}];
    if (!taps)
        taps = design_low_pass(length, phases, cutoff);
    return taps;
}

/// Complex sums side by side. The compiler splits them to fit its registers.
class Sums {
public:
    static constexpr std::size_t floats = 2 * FirKernel::taps_per_pass;

    void add_products(const Iq* samples, const float* taps)
    {
        for (std::size_t half = 0; half < m_halves.size(); ++half) {
            Lanes left;
            Lanes right;
            std::memcpy(&left, reinterpret_cast<const float*>(samples) + half * floats / 2,
                        sizeof left);
            std::memcpy(&right, taps + half * floats / 2, sizeof right);
            m_halves[half] += left * right;
        }
    }

    Iq total() const
    {
        const Lanes all = m_halves[0] + m_halves[1];
        const auto half = __builtin_shufflevector(all, all, 0, 1, 2, 3) +
                          __builtin_shufflevector(all, all, 4, 5, 6, 7);
        return {half[0] + half[2], half[1] + half[3]};
    }

private:
    using Lanes = float __attribute__((vector_size(floats / 2 * sizeof(float))));
    std::array<Lanes, 2> m_halves = {};
};

/// Makes \p Count outputs at once, which share each load of the taps.
template <std::size_t Count, bool Complex>
void filter_some(const Iq* input, std::size_t step, std::span<const float> real,
                 const float* imaginary, Iq* output, std::size_t stride)
{
    std::array<Sums, Count> in_phase;
    std::array<Sums, Count> quadrature;
    for (std::size_t tap = 0; tap < real.size(); tap += Sums::floats) {
#pragma GCC unroll 4
        for (std::size_t each = 0; each < Count; ++each) {
            const Iq* samples = input + each * step + tap / 2;
            in_phase[each].add_products(samples, &real[tap]);
            if constexpr (Complex)
                quadrature[each].add_products(samples, imaginary + tap);
        }
    }
#pragma GCC unroll 4
    for (std::size_t each = 0; each < Count; ++each) {
        const Iq turned = Complex ? quadrature[each].total() : 0;
        output[each * stride] = in_phase[each].total() + Iq(-turned.imag(), turned.real());
    }
}

template <bool Complex>
void filter_all(const Iq* input, std::size_t step, std::span<const float> real,
                const float* imaginary, std::span<Iq> output, std::size_t stride)
{
    constexpr std::size_t together = Complex ? 2 : 4;
    std::size_t at = 0;
    for (; at + (together - 1) * stride < output.size(); at += together * stride) {
        filter_some<together, Complex>(input, step, real, imaginary, &output[at], stride);
        input += together * step;
    }
    for (; at < output.size(); at += stride, input += step)
        filter_some<1, Complex>(input, step, real, imaginary, &output[at], stride);
}

DSC_VECTORISED void run_filter(const Iq* input, std::size_t step, std::span<const float> real,
                               const float* imaginary, std::span<Iq> output, std::size_t stride)
{
    if (imaginary != nullptr)
        filter_all<true>(input, step, real, imaginary, output, stride);
    else
        filter_all<false>(input, step, real, imaginary, output, stride);
}

} // namespace

FirKernel::FirKernel(std::size_t length, std::size_t phases, double cutoff, double centre)
    : m_length(length), m_real(shared_low_pass(length, phases, cutoff))
{
    if (centre == 0)
        return;
    std::vector<float> real;
    for (std::size_t phase = 0; phase <= phases; ++phase) {
        const double output_at = static_cast<double>(length) / 2 - 1 +
                                 static_cast<double>(phase) / static_cast<double>(phases);
        for (std::size_t tap = 0; tap < length; ++tap) {
            const double cycles = centre * (output_at - static_cast<double>(tap));
            const Iq turned =
                (*m_real)[real.size()] * Iq(std::polar(1.0, 2 * std::numbers::pi * cycles));
            real.insert(real.end(), 2, turned.real());
            m_imaginary.insert(m_imaginary.end(), 2, turned.imag());
        }
    }
    m_real = std::make_shared<std::vector<float>>(std::move(real));
}

void FirKernel::filter(const Iq* input, std::size_t step, std::size_t phase, std::span<Iq> output,
                       std::size_t stride) const
{
    const std::size_t row = 2 * m_length * phase;
    const auto real = std::span(*m_real).subspan(row, 2 * m_length);
    run_filter(input, step, real, m_imaginary.empty() ? nullptr : &m_imaginary[row], output,
               stride);
}

} // namespace dsc
