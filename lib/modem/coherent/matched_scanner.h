#pragma once

#include "scheme.h"

#include <dsc/dsp/fft.h>

namespace dsc::coherent {

/// Roughly where a call may begin. It may be out by whole pairs of slots.
struct Candidate {
    double start; ///< In samples of the input.
    double carrier_hz;
    double power = 0; ///< For comparing candidates of one carrier.
};

/// Looks for the six equal DX characters of a phasing sequence, at every time and frequency.
///
/// Each character is matched as a whole, and the six add with no regard to phase. It skips
/// frequencies at which the sidebands hold no more than noise, so a quiet channel costs one FFT for
/// each block.
class Scanner {
public:
    static constexpr std::size_t block_bits = 256;

    /// The starts that a block covers: this many bits, from `edge_bits` in.
    static constexpr std::size_t hop_bits = 128;
    static constexpr std::size_t edge_bits = 4;

    struct Result {
        std::vector<Candidate> candidates; ///< Timed from the block's first sample. Best first.
        double noise_density = 0;          ///< Zero if there is no telling.
    };

    explicit Scanner(const Scheme& scheme);

    /// \param ignored_power a signal that is this weak is not looked at
    Result scan(std::span<const Iq> block, double ignored_power);

private:
    struct Sideband {
        std::ptrdiff_t first_bin; // of its slice of the spectrum, from the carrier
        std::vector<Iq> filter;
    };
    struct Peak {
        float score;
        float power;
        std::size_t time;
        std::ptrdiff_t shift;
    };

    void transform(std::span<const Iq> block, float gain);
    float median_level(double within_hz) const;
    bool passes_energy_gate(std::ptrdiff_t shift, float floor, float ignored) const;
    Peak best_at(std::ptrdiff_t shift, float floor);

    Scheme m_scheme;
    Fft m_block;
    Fft m_slice;
    std::vector<float> m_taper;
    std::vector<Sideband> m_sidebands;
    std::span<const Iq> m_spectrum; // with zero frequency in the middle
    std::vector<float> m_levels;    // the mean power of the bins from each shift to the next
};

} // namespace dsc::coherent
