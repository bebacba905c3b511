#include <dsc/voice/voice_receiver.h>

#include <algorithm>
#include <numbers>
#include <utility>

namespace dsc {
namespace {

constexpr double narrow_rate_hz = 24'000;
constexpr Passband narrow_passband{7500, 11'000};
constexpr Passband audio_passband{3000, 3900};

// One look of the squelch, and a whole number of audio samples.
constexpr std::size_t piece_samples = 1026;
constexpr std::size_t piece_audio_samples = piece_samples / 6;

// De-emphasis falls from here. The same corner takes out the carrier's offset.
constexpr double corner_hz = 300;
constexpr auto smoothing = static_cast<float>(2 * std::numbers::pi * corner_hz / narrow_rate_hz);

// Full deviation at the corner then stays within full scale.
constexpr float audio_gain = 1.4F;

} // namespace

VoiceReceiver::VoiceReceiver(double rate_hz, double offset_hz) : VoiceReceiver()
{
    m_selector = ChannelSelector::for_radio(rate_hz, offset_hz);
}

VoiceReceiver::VoiceReceiver()
    : m_squelch(channel_rate_hz, Band::vhf),
      m_narrow(channel_rate_hz, narrow_rate_hz, narrow_passband),
      m_to_audio(narrow_rate_hz, audio_rate_hz, audio_passband)
{
}

std::vector<VoiceReceiver::Stretch> VoiceReceiver::receive(std::span<const Iq> samples)
{
    if (m_selector)
        m_selector->process(samples, m_channel);
    else
        m_channel.insert(m_channel.end(), samples.begin(), samples.end());
    m_latest.clear();
    std::vector<Stretch> stretches;
    std::span<const Iq> rest = m_channel;
    for (; rest.size() >= piece_samples; rest = rest.subspan(piece_samples)) {
        const auto piece = rest.first(piece_samples);
        m_squelch.process(piece);
        if (m_squelch.is_busy()) {
            if (m_stretches.is_idle())
                demodulate(m_before);
            demodulate(piece);
        } else {
            m_stretches.add_silence(piece_audio_samples);
        }
        m_before.assign(piece.begin(), piece.end());
        if (!m_stretches.is_complete())
            continue;
        m_before.clear();
        for (Stretch& stretch : finish()) {
            stretch.age_s += static_cast<double>(rest.size() - piece_samples) / channel_rate_hz;
            stretches.push_back(std::move(stretch));
        }
    }
    m_channel.erase(m_channel.begin(), m_channel.end() - std::ssize(rest));
    return stretches;
}

std::vector<VoiceReceiver::Stretch> VoiceReceiver::finish()
{
    return m_stretches.take();
}

void VoiceReceiver::demodulate(std::span<const Iq> channel)
{
    std::vector<Iq> narrow;
    m_narrow.process(channel, narrow);
    std::ranges::transform(narrow, narrow.begin(), [](Iq sample) { return or_silence(sample); });
    std::vector<float> turns(narrow.size());
    m_discriminator.process(narrow, turns);
    std::ranges::transform(turns, narrow.begin(), [this](float turn) {
        m_offset += smoothing * (turn - m_offset);
        m_deemphasised += smoothing * (turn - m_offset - m_deemphasised);
        return m_deemphasised * audio_gain;
    });
    std::vector<Iq> audio;
    m_to_audio.process(narrow, audio);
    for (const Iq sample : audio)
        m_latest.push_back(std::clamp(sample.real(), -1.0F, 1.0F));
    m_stretches.add_speech(std::span(m_latest).last(audio.size()));
}

} // namespace dsc
