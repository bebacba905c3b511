#pragma once

#include "demodulator.h"

#include <optional>

namespace dsc::navtex {

/// Finds the rate, the timing, the sideband and the order of DX and RX of a signal near
/// \p centre_hz. It needs no phasing, only that words are repeated as FEC repeats them.
/// \param may_wait to pass over a signal that has only just begun
/// \param rival a lock that the result must fit better than
std::optional<Lock> acquire(const History& history, double centre_hz, double from_s, bool may_wait,
                            const std::optional<Lock>& rival);

/// Moves the timing and the tones of \p lock towards where the words fit best, by \p share of the
/// way. \param weights one for each slot: how far it is to count
Lock refined(const ToneFilters& filters, const Lock& lock, std::span<const float> weights,
             bool uses_phase, double share);

/// The same after a wider search for the two tones, which may each be 10 Hz off.
Lock retuned(const ToneFilters& filters, const Lock& lock, std::span<const float> weights);

} // namespace dsc::navtex
