#pragma once

#include "config.h"

#include <dsc/format/time.h>
#include <dsc/modem/receiver.h>
#include <dsc/voice/voice_receiver.h>

#include <deque>

namespace dsc {

/// A piece of signal to keep: IQ, or audio in the real part.
struct Take {
    std::vector<Iq> samples;
    double rate_hz = 0;
    double frequency_hz = 0;
    Time start;
};

/// All that is done with one radio's samples:
///
///     DSC channel -> receiver -> calls, each with a clip of its signal
///                 -> carrier sense
///     each voice channel -> squelch -> audio
class ChannelWatch {
public:
    struct Outputs {
        std::function<void(HeardCall, Take)> on_call;
        std::function<void(Take)> on_voice;

        /// Channel 16 as it is spoken, in 16-bit little-endian samples.
        std::function<void(std::string)> on_live_audio;
    };

    ChannelWatch(const RadioConfig& config, const Radio& radio, Outputs outputs);

    void process(std::span<const Iq> samples);

    /// Gives up the calls and the voice in hand.
    void finish();

    const CarrierSense& sense() const { return m_sense; }
    bool hears_channel_16() const;

private:
    struct Voice {
        double frequency_hz;
        VoiceReceiver receiver;
    };

    void play(std::span<const float> audio);
    void report(const std::vector<HeardCall>& calls) const;
    void report(const Voice& voice, const std::vector<VoiceReceiver::Stretch>& stretches) const;

    Outputs m_outputs;
    double m_frequency_hz;
    ChannelSelector m_selector;
    std::unique_ptr<IqReceiver> m_receiver; // null on a radio that only transmits
    CarrierSense m_sense;
    std::vector<Voice> m_voices;
    std::vector<Iq> m_channel;
    std::deque<Iq> m_recent;
    std::string m_live_audio;
    std::int64_t m_live_due = 0;
    std::int64_t m_count = 0; // of the channel's samples
};

} // namespace dsc
