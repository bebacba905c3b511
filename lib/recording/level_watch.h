#pragma once

#include <dsc/recording/recording.h>

namespace dsc {

/// Watches the samples for the faults that most often leave a recording without calls.
class LevelWatch {
public:
    void add(std::span<const Iq> samples);

    /// The fault, in words, if there is one.
    std::optional<std::string> fault(Content content) const;

private:
    double m_count = 0;
    double m_clipped = 0;
    std::complex<double> m_sum;
    std::complex<double> m_squares;
    double m_energy = 0;
};

} // namespace dsc
