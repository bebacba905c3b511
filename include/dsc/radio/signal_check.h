#pragma once

#include <dsc/modem/samples.h>

#include <span>

namespace dsc {

/// Watches a radio's samples for a converter that is dead or overloaded.
class SignalCheck {
public:
    explicit SignalCheck(double rate_hz) : m_rate_hz(rate_hz) {}

    /// \returns whether \p samples are live. Even a terminated input has noise.
    bool add(std::span<const Iq> samples);

    /// For three seconds on end. A ship alongside clips for less, and is heard all the same.
    bool is_clipping() const { return m_clipping; }

    /// Of the last whole second, where 1 is full scale.
    double clipped_share() const { return m_clipped_share; }
    double power() const { return m_power; }

private:
    void end_second();

    double m_rate_hz;
    double m_seen = 0; // in this second
    double m_tested = 0;
    double m_clipped = 0;
    std::complex<double> m_sum;
    double m_energy = 0;
    int m_contrary_seconds = 0;
    bool m_clipping = false;
    double m_clipped_share = 0;
    double m_power = 0;
};

} // namespace dsc
