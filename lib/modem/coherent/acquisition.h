// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "history.h"
#include "scanner.h"
#include "transmitter_model.h"

namespace dsc::coherent {

/// A call's baseband begins this many bits before the call, which leaves its timing room to move.
inline constexpr std::size_t margin_bits = 8;

/// A place where the radio dropped samples, in samples of the input.
struct Gap {
    std::int64_t first; ///< It lies somewhere from here up to `last`, so those are erased.
    std::int64_t last;
    std::int64_t missing;
    std::size_t slot; ///< The one that starts at `first`.
};

/// A phasing sequence, placed well enough to read what follows.
struct Acquisition {
    std::int64_t origin; ///< The sample of the input at which the call's baseband begins.
    double carrier_hz;
    TransmitterModel model;
    double score; ///< Signal over noise in the whole sequence. It saturates at 100 a sideband.
    bool detected;
    std::optional<Gap> gap = {}; ///< Known only once a first reading has failed.
};

/// A candidate may be out by this many pairs of slots either way.
inline constexpr int max_slip_pairs = 2;

/// How much input acquire() needs before and after a candidate's start.
inline constexpr std::size_t acquisition_lead_bits = 2 * character_length * max_slip_pairs + 4;
inline constexpr std::size_t acquisition_bits =
    acquisition_lead_bits + phasing_slots * character_length + 4;

/// Whether \p history has the input that acquire() needs.
bool can_acquire(const Scheme& scheme, const History& history, Candidate candidate);

/// Matches the whole phasing sequence around \p candidate, in each sideband.
Acquisition acquire(const Scheme& scheme, const History& history, Candidate candidate,
                    int slip_pairs = max_slip_pairs);

} // namespace dsc::coherent
