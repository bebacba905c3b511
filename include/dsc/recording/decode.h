#pragma once

#include <dsc/protocol/heard_call.h>
#include <dsc/recording/recording.h>

#include <functional>

namespace dsc {

/// Gives \p on_call each call in \p recording as it is heard. IQ of unknown tuning is taken to be
/// centred on channel 70.
/// \throws std::exception with the cause, if the recording cannot be read or cannot hold a call
void decode_recording(Recording& recording, const std::function<void(const HeardCall&)>& on_call);

} // namespace dsc
