#pragma once

#include <dsc/modem/samples.h>

#include <cstdint>
#include <memory>
#include <span>

namespace dsc {

/// A low-pass response: flat up to `pass_hz`, and 80 dB down from `stop_hz`.
struct Passband {
    double pass_hz;
    double stop_hz;
};

/// Filters a signal and changes its rate by any ratio.
///
/// It adds no delay: output sample n stands at n / output_rate_hz on the input's clock, so a call's
/// place in a recording needs no correction for the filters that it went through.
class Resampler {
public:
    /// A \p passband that is wider than the input is narrowed to fit.
    Resampler(double input_rate_hz, double output_rate_hz, Passband passband);

    /// Appends to \p output all that can be computed so far.
    void process(std::span<const Iq> input, std::vector<Iq>& output);

    /// Appends the samples that were waiting for input beyond the end.
    void finish(std::vector<Iq>& output);

private:
    /// One polyphase FIR filter.
    class Stage {
    public:
        Stage(double input_rate_hz, double output_rate_hz, Passband passband);
        void process(std::span<const Iq> input, std::vector<Iq>& output);
        void finish(std::vector<Iq>& output);

    private:
        Iq filter(const Iq* window, std::size_t phase) const;

        double m_step; // input samples for each output sample
        std::size_t m_phases;
        std::size_t m_length;
        std::shared_ptr<const float> m_taps; // a row for each phase, and one for a whole sample on
        std::vector<Iq> m_window;
        std::uint64_t m_dropped = 0;
        std::uint64_t m_produced = 0;
    };

    void run(std::span<const Iq> input, std::vector<Iq>& output, bool ended);

    std::vector<Stage> m_stages;
    std::vector<std::vector<Iq>> m_between;
};

} // namespace dsc
