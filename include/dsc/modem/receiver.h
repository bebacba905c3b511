#pragma once

#include <dsc/modem/samples.h>
#include <dsc/protocol/heard_call.h>

#include <memory>
#include <span>

namespace dsc {

/// Samples in, calls out. The blocks, the daemon and `dsc decode` all get theirs from the two
/// functions below, so they hear the same calls.
template <typename Sample>
class Receiver {
public:
    virtual ~Receiver() = default;

    /// The calls that these samples complete. Buffers may be of any size.
    virtual std::vector<HeardCall> receive(std::span<const Sample> samples) = 0;

    /// The calls still in hand when the input ends. Call it once.
    virtual std::vector<HeardCall> finish() = 0;
};

using IqReceiver = Receiver<Iq>;
using AudioReceiver = Receiver<float>;

/// For a channel that is centred, as a ChannelSelector gives it.
/// \throws std::invalid_argument for a rate that is too low to hold a call
std::unique_ptr<IqReceiver> make_iq_receiver(double rate_hz);

/// For the audio of an FM receiver, flat or de-emphasised, at any level.
/// \throws std::invalid_argument for a rate that is too low to hold the tones
std::unique_ptr<AudioReceiver> make_audio_receiver(double rate_hz);

} // namespace dsc
