#include "service.h"

#include "audio_gate.h"

#include <dsc/voice/voice_receiver.h>

#include <algorithm>

namespace dsc {
namespace {

constexpr double channel_16_hz = 156'800'000;

/// \tparam Listener a VoiceReceiver or an AudioGate
template <typename Listener>
class SpeechReceiver final : public ServiceReceiver {
public:
    explicit SpeechReceiver(Listener listener) : m_listener(std::move(listener)) {}

    void receive(std::span<const Iq> samples, Findings& findings) override
    {
        report(m_listener.receive(samples), findings);
        Take& live = findings.live_audio;
        live.rate_hz = StretchCollector::audio_rate_hz;
        live.is_audio = true;
        std::ranges::copy(m_listener.latest_audio(), std::back_inserter(live.samples));
    }

    void finish(Findings& findings) override { report(m_listener.finish(), findings); }

private:
    static void report(const std::vector<StretchCollector::Stretch>& stretches, Findings& findings)
    {
        for (const auto& [audio, age_s] : stretches)
            findings.recordings.push_back(
                {{audio.begin(), audio.end()}, StretchCollector::audio_rate_hz, true, age_s});
    }

    Listener m_listener;
};

std::unique_ptr<ServiceReceiver> make_receiver(const WatchedChannel& channel)
{
    if (channel.is_audio)
        return std::make_unique<SpeechReceiver<AudioGate>>(AudioGate(channel.rate_hz));
    return std::make_unique<SpeechReceiver<VoiceReceiver>>(
        channel.rate_hz == channel_rate_hz ? VoiceReceiver() : VoiceReceiver(channel.rate_hz, 0));
}

} // namespace

Service voice_service()
{
    return {.name = "voice",
            .usual_frequency_hz = channel_16_hz,
            .frequencies_hz = {channel_16_hz},
            .is_on = [](double hz) { return band_at(hz) == Band::vhf && hz != channel_70_hz; },
            .where = "a VHF voice channel, such as 156800000 for channel 16",
            .receiver = make_receiver,
            .gives_speech = true};
}

} // namespace dsc
