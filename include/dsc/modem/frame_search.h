// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/protocol/frame.h>

#include <array>

/// \file
/// From soft evidence about each slot to a call that can be trusted, or one marked as damaged. It
/// knows nothing of modulation, so any receiver can feed it. All evidence is in nats.

namespace dsc {

/// For each symbol, how much more likely it makes what was received than noise does.
using SymbolScores = std::array<float, symbol_count>;

/// \param soft_bits log-odds that each bit of a character is 1
/// \param clarity evidence, other than which bits they are, that this is a signal and not noise
SymbolScores score_character(std::span<const float, character_length> soft_bits, float clarity);

/// The bits of a slot, if each is at least \p sure and yet they break the character's own check.
/// Noise seldom spoils both copies alike. Where they are misspelt alike the transmitter did it,
/// and the nearest valid symbol is no guide to what it meant.
std::optional<unsigned> misspelling(std::span<const float, character_length> soft_bits, float sure);

struct FrameResult {
    /// The slots that the frame takes. If that is more than were given, the rest of the result is
    /// empty: search again once they are there.
    std::size_t slots = 0;

    /// Empty if there is no frame here after all.
    HeardSymbols symbols;

    bool verified = false;

    /// Of a frame that is not verified, if it could be read.
    HeardSymbol ecc = {};

    /// Of a verified frame: how many of its slots clearly hold another symbol than it has there.
    std::size_t contradictions = 0;
};

/// \param slots from the first phasing character on
/// \param max_error_probability the greatest chance, on this evidence, that a verified frame is not
/// the one sent
FrameResult search_call(std::span<const SymbolScores> slots, double max_error_probability);

/// \param slots from the first one after a call that ended in \p eos
FrameResult search_expansion(std::span<const SymbolScores> slots, Symbol eos,
                             double max_error_probability);

} // namespace dsc
