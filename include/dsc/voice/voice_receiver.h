#pragma once

#include <dsc/dsp/carrier_sense.h>
#include <dsc/dsp/channel_selector.h>

namespace dsc {

/// Hears a VHF voice channel in the output of a radio, and gives what is said while the squelch is
/// open.
class VoiceReceiver {
public:
    static constexpr double audio_rate_hz = 8000;

    /// A stretch ends after this much silence, so that a call and its answer stay together.
    static constexpr double hang_s = 2;

    /// Longer ones are cut into pieces with no gap.
    static constexpr double longest_s = 60;

    struct Stretch {
        std::vector<float> audio; ///< De-emphasised, and silent while the squelch is shut.
        double age_s = 0;         ///< How long before the last sample given it began.
    };

    VoiceReceiver(double rate_hz, double offset_hz);

    /// The stretches that these samples complete.
    std::vector<Stretch> receive(std::span<const Iq> samples);

    /// The stretch in hand, if there is one.
    std::vector<Stretch> finish();

    /// What was said in the samples that were last given, for listening live.
    std::span<const float> latest_audio() const { return m_latest; }

private:
    void demodulate(std::span<const Iq> channel);

    ChannelSelector m_selector;
    CarrierSense m_squelch;
    Resampler m_narrow;
    Resampler m_to_audio;
    std::vector<Iq> m_channel;
    std::vector<Iq> m_before; // the last piece, which holds the start of what opens the squelch
    Iq m_last;
    float m_deemphasised = 0;
    float m_offset = 0;
    std::vector<float> m_audio;
    std::vector<float> m_latest;
    std::size_t m_silent = 0; // samples at the end of m_audio
};

} // namespace dsc
