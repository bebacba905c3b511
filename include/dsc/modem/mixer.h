#pragma once

#include <dsc/modem/samples.h>

#include <span>

namespace dsc {

/// Moves a signal in frequency, with no jump in phase between buffers or on a change of shift.
class Mixer {
public:
    Mixer(double rate_hz, double shift_hz) : m_rate_hz(rate_hz), m_shift_hz(shift_hz) {}

    void set_shift(double shift_hz) { m_shift_hz = shift_hz; }

    /// Appends the shifted samples to \p output.
    void process(std::span<const Iq> input, std::vector<Iq>& output);

private:
    double m_rate_hz;
    double m_shift_hz;
    double m_phase_cycles = 0;
};

} // namespace dsc
