#pragma once

#include <dsc/modem/mixer.h>
#include <dsc/modem/resampler.h>

namespace dsc {

/// Room for a 25 kHz channel heard through a cheap crystal.
inline constexpr Passband vhf_channel_passband{14'000, 20'000};

/// Takes one channel out of a wider signal, and centres it.
class ChannelSelector {
public:
    /// \param offset_hz the channel's frequency less the frequency of the input's centre
    /// \throws std::invalid_argument if the channel lies outside the input
    ChannelSelector(double input_rate_hz, double offset_hz, double output_rate_hz = channel_rate_hz,
                    Passband passband = vhf_channel_passband);

    /// Appends to \p output.
    void process(std::span<const Iq> input, std::vector<Iq>& output);
    void finish(std::vector<Iq>& output) { m_resampler.finish(output); }

private:
    Resampler m_resampler;
    Mixer m_mixer;
    std::vector<Iq> m_centred;
};

} // namespace dsc
