#pragma once

#include <dsc/modem/mixer.h>
#include <dsc/modem/resampler.h>
#include <dsc/protocol/band.h>

#include <optional>

namespace dsc {

/// Takes one channel out of a wider signal, and centres it.
class ChannelSelector {
public:
    /// \param offset_hz the channel's frequency less the frequency of the input's centre
    /// \throws std::invalid_argument if the channel lies outside the input
    ChannelSelector(double input_rate_hz, double offset_hz, double output_rate_hz,
                    Passband passband);

    /// For the output of a radio. It also takes out the DC spike, if that falls in the channel.
    static ChannelSelector for_radio(double input_rate_hz, double offset_hz, Band band = Band::vhf);

    double output_rate_hz() const { return m_output_rate_hz; }

    /// Appends to \p output.
    void process(std::span<const Iq> input, std::vector<Iq>& output);
    void finish(std::vector<Iq>& output) { m_resampler.finish(output); }

private:
    /// The mean of the input: of all of it at first, and then of the last few seconds.
    struct Spike {
        double least_gain;
        double count = 0;
        std::complex<double> mean = 0;
    };

    double m_output_rate_hz;
    std::optional<Spike> m_spike;
    std::vector<Iq> m_despiked;
    Resampler m_resampler;
    Mixer m_mixer;
    std::vector<Iq> m_centred;
};

} // namespace dsc
