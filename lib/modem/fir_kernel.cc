#include "fir_kernel.h"

#include "vectorised.h"

#include <dsc/modem/resampler.h>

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

/// Four complex sums side by side.
class Sums {
public:
    static constexpr std::size_t floats = 8;

    void add_products(const float* samples, const float* taps)
    {
        Lanes left;
        Lanes right;
        std::memcpy(&left, samples, sizeof left);
        std::memcpy(&right, taps, sizeof right);
        m_lanes += left * right;
    }

    Iq total_with(const Sums& other) const
    {
        const Lanes all = m_lanes + other.m_lanes;
        const auto half = __builtin_shufflevector(all, all, 0, 1, 2, 3) +
                          __builtin_shufflevector(all, all, 4, 5, 6, 7);
        return {half[0] + half[2], half[1] + half[3]};
    }

private:
    using Lanes = float __attribute__((vector_size(floats * sizeof(float))));
    Lanes m_lanes = {};
};

static_assert(FirKernel::taps_per_pass == Sums::floats);

DSC_VECTORISED void with_real_taps(const Iq* input, std::size_t step, std::span<const float> taps,
                                   std::span<Iq> output, std::size_t stride)
{
    for (std::size_t at = 0; at < output.size(); at += stride) {
        const auto* window = reinterpret_cast<const float*>(input);
        Sums even;
        Sums odd;
        for (std::size_t i = 0; i < taps.size(); i += 2 * Sums::floats) {
            even.add_products(window + i, &taps[i]);
            odd.add_products(window + i + Sums::floats, &taps[i + Sums::floats]);
        }
        output[at] = even.total_with(odd);
        input += step;
    }
}

DSC_VECTORISED void with_complex_taps(const Iq* input, std::size_t step,
                                      std::span<const float> real, const float* imaginary,
                                      std::span<Iq> output, std::size_t stride)
{
    for (std::size_t at = 0; at < output.size(); at += stride) {
        const auto* window = reinterpret_cast<const float*>(input);
        Sums real_even;
        Sums real_odd;
        Sums imaginary_even;
        Sums imaginary_odd;
        for (std::size_t i = 0; i < real.size(); i += 2 * Sums::floats) {
            const std::size_t next = i + Sums::floats;
            real_even.add_products(window + i, &real[i]);
            imaginary_even.add_products(window + i, imaginary + i);
            real_odd.add_products(window + next, &real[next]);
            imaginary_odd.add_products(window + next, imaginary + next);
        }
        const Iq quadrature = imaginary_even.total_with(imaginary_odd);
        output[at] = real_even.total_with(real_odd) + Iq(-quadrature.imag(), quadrature.real());
        input += step;
    }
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
    if (m_imaginary.empty())
        with_real_taps(input, step, real, output, stride);
    else
        with_complex_taps(input, step, real, &m_imaginary[row], output, stride);
}

} // namespace dsc
