#pragma once

#include "slot_correlator.h"

#include <dsc/modem/frame_search.h>

#include <deque>

namespace dsc::coherent {

/// Finds what each slot says of its symbol, given all the others.
///
/// The phase at which a slot ends is the phase at which the next starts, and it depends on how many
/// Ys the slot had. So each character is evidence about its neighbours, and through them the repeat
/// of a character five slots on helps too. Beliefs are passed forward and back over both links.
/// Every phase is summed over, not guessed, which is what keeps the scores honest.
class Trellis {
public:
    /// What noise and signal a slot is taken to have.
    struct Levels {
        float amplitude;
        float noise; ///< Power in a sample.
    };

    std::size_t size() const { return m_slots.size(); }
    void resize(std::size_t slots);

    /// Sets the evidence of one slot, from SlotCorrelator::match().
    void set_likelihood(std::size_t slot, const SlotTable& correlations,
                        const SlotCorrelator& correlator, Levels levels);

    /// Gives evidence about \p slot from outside this transmission. It is not added to the scores.
    void set_prior(std::size_t slot, const SymbolScores& scores);

    /// No repeat is expected at or beyond \p slot of a character before it.
    void end_sequence_at(std::size_t slot) { m_sequence_end = slot; }

    /// Passes beliefs over the slots from \p first on.
    void forward_backward(std::size_t first, const TransmitterModel& model, int rounds);

    SymbolScores scores(std::size_t slot) const;

    /// The likeliest, on all the evidence.
    Hypothesis decision(std::size_t slot) const { return m_slots[slot].decision; }

    /// A character has 3, 4, 6 or 7 Ys.
    static constexpr std::array<std::size_t, 4> weights = {3, 4, 6, 7};
    using ByWeight = std::array<ByPhase, weights.size()>;
    using BySymbol = std::array<float, symbol_count>;

private:
    struct Slot {
        SlotTable likelihood;
        float noise_likelihood;
        BySymbol outside_prior;
        BySymbol extrinsic; // from this slot's samples and the phase that the others imply
        ByPhase alpha;      // the chance of each starting phase, by the slots before
        ByPhase beta;       // how well each starting phase explains this slot and those after
        Hypothesis decision;
    };

    BySymbol prior_of(std::size_t slot) const;

    std::deque<Slot> m_slots;
    std::size_t m_sequence_end = 0;
};

} // namespace dsc::coherent
