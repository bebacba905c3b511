#pragma once

#include <dsc/dsp/resampler.h>
#include <dsc/voice/stretches.h>

namespace dsc {

/// What a VoiceReceiver is to IQ, for the audio of a receiver that has a squelch of its own.
class AudioGate {
public:
    using Stretch = StretchCollector::Stretch;

    explicit AudioGate(double rate_hz);

    /// \param samples have the audio in their real part
    std::vector<Stretch> receive(std::span<const Iq> samples);
    std::vector<Stretch> finish() { return m_stretches.take(); }
    std::span<const float> latest_audio() const { return m_latest; }

private:
    Resampler m_to_audio;
    std::vector<Iq> m_audio;
    StretchCollector m_stretches;
    std::vector<float> m_latest;
    int m_open_for = 0; // pieces
};

} // namespace dsc
