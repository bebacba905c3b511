#include "channel_watch.h"

#include <dsc/protocol/channel.h>

#include <algorithm>
#include <utility>

namespace dsc {
namespace {

// A clip starts this long before the phasing, which takes in the dots and the key-up.
constexpr double lead_bits = 300;
constexpr double trail_bits = 100;
constexpr double recent_bits = 3500;

constexpr double channel_16_hz = 156'800'000;
constexpr double live_piece_s = 0.1;

Time seconds_ago(double seconds)
{
    return now() - std::chrono::round<Time::duration>(std::chrono::duration<double>(seconds));
}

} // namespace

ChannelWatch::ChannelWatch(const RadioConfig& config, const Radio& radio, Outputs outputs)
    : m_outputs(std::move(outputs)),
      m_frequency_hz(config.settings.frequency_hz),
      m_selector(ChannelSelector::for_radio(radio.rate_hz(), m_frequency_hz - radio.centre_hz(),
                                            band_at(m_frequency_hz))),
      m_sense(m_selector.output_rate_hz(), band_at(m_frequency_hz))
{
    if (!config.receive)
        return;
    m_receiver = make_iq_receiver(m_selector.output_rate_hz(), {band_at(m_frequency_hz)});
    const std::vector usual = {vhf_frequencies(16)->ship_hz, vhf_frequencies(14)->ship_hz};
    for (const double voice_hz : config.voice_channels.value_or(usual))
        if (radio.covers(voice_hz))
            m_voices.push_back({voice_hz, {radio.rate_hz(), voice_hz - radio.centre_hz()}});
}

void ChannelWatch::process(std::span<const Iq> samples)
{
    m_channel.clear();
    m_selector.process(samples, m_channel);
    m_sense.process(m_channel);
    if (!m_receiver)
        return;

    m_count += std::ssize(m_channel);
    m_recent.insert(m_recent.end(), m_channel.begin(), m_channel.end());
    const std::ptrdiff_t kept = std::lround(recent_bits / keying(band_at(m_frequency_hz)).baud *
                                            m_selector.output_rate_hz());
    if (std::ssize(m_recent) > kept)
        m_recent.erase(m_recent.begin(), m_recent.end() - kept);
    report(m_receiver->receive(m_channel));
    for (Voice& voice : m_voices) {
        report(voice, voice.receiver.receive(samples));
        if (voice.frequency_hz == channel_16_hz)
            play(voice.receiver.latest_audio());
    }
}

void ChannelWatch::play(std::span<const float> audio)
{
    for (const float sample : audio) {
        const auto value = static_cast<std::uint16_t>(std::lround(sample * INT16_MAX));
        m_live_audio += {static_cast<char>(value & 0xff), static_cast<char>(value >> 8)};
    }
    if (m_live_audio.empty() || m_count < m_live_due)
        return;
    m_live_due = m_count + std::llround(live_piece_s * m_selector.output_rate_hz());
    m_outputs.on_live_audio(std::exchange(m_live_audio, {}));
}

bool ChannelWatch::hears_channel_16() const
{
    return std::ranges::count(m_voices, channel_16_hz, &Voice::frequency_hz) != 0;
}

void ChannelWatch::finish()
{
    if (m_receiver)
        report(m_receiver->finish());
    for (Voice& voice : m_voices)
        report(voice, voice.receiver.finish());
}

void ChannelWatch::report(const std::vector<HeardCall>& calls) const
{
    const double rate_hz = m_selector.output_rate_hz();
    const auto samples_since = [&](double time_s) {
        return std::clamp<std::int64_t>(m_count - std::llround(time_s * rate_hz), 0,
                                        std::ssize(m_recent));
    };
    for (const HeardCall& call : calls) {
        const double bit_s = 1 / keying(call.band).baud;
        const std::int64_t first = samples_since(call.offset_s - lead_bits * bit_s);
        const std::int64_t last =
            samples_since(call.offset_s + call.duration_s + trail_bits * bit_s);
        m_outputs.on_call(call, {{m_recent.end() - first, m_recent.end() - last},
                                 rate_hz,
                                 m_frequency_hz,
                                 seconds_ago(static_cast<double>(first) / rate_hz)});
    }
}

void ChannelWatch::report(const Voice& voice,
                          const std::vector<VoiceReceiver::Stretch>& stretches) const
{
    for (const VoiceReceiver::Stretch& stretch : stretches)
        m_outputs.on_voice({{stretch.audio.begin(), stretch.audio.end()},
                            VoiceReceiver::audio_rate_hz,
                            voice.frequency_hz,
                            seconds_ago(stretch.age_s)});
}

} // namespace dsc
