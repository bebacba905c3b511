#include <dsc/recording/decode.h>

#include <dsc/modem/channel_selector.h>
#include <dsc/modem/receiver.h>

#include <algorithm>

namespace dsc {
namespace {

constexpr std::size_t buffer_samples = 16384;

using OnCall = std::function<void(const HeardCall&)>;

void decode_iq(Recording& recording, const OnCall& on_call)
{
    const RecordingInfo& info = recording.info();
    ChannelSelector selector(info.rate_hz, channel_70_hz - info.centre_hz.value_or(channel_70_hz));
    const auto receiver = make_iq_receiver(channel_rate_hz);
    std::vector<Iq> samples(buffer_samples);
    std::vector<Iq> channel;
    for (std::size_t count = 1; count != 0; channel.clear()) {
        count = recording.read(samples);
        selector.process(std::span(samples).first(count), channel);
        if (count == 0)
            selector.finish(channel);
        std::ranges::for_each(receiver->receive(channel), on_call);
    }
    std::ranges::for_each(receiver->finish(), on_call);
}

void decode_audio(Recording& recording, const OnCall& on_call)
{
    const auto receiver = make_audio_receiver(recording.info().rate_hz);
    std::vector<Iq> samples(buffer_samples);
    std::vector<float> audio;
    for (std::size_t count = 0; (count = recording.read(samples)) != 0; audio.clear()) {
        for (const Iq sample : std::span(samples).first(count))
            audio.push_back(sample.real() + sample.imag());
        std::ranges::for_each(receiver->receive(audio), on_call);
    }
    std::ranges::for_each(receiver->finish(), on_call);
}

} // namespace

void decode_recording(Recording& recording, const OnCall& on_call)
{
    if (recording.info().content == Content::iq)
        decode_iq(recording, on_call);
    else
        decode_audio(recording, on_call);
}

} // namespace dsc
