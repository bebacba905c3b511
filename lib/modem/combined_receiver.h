#pragma once

#include "coherent/listener.h"

#include <dsc/modem/call_merger.h>
#include <dsc/modem/receiver.h>

namespace dsc {

/// The coherent receiver, with a tolerant one beside it for transmitters and paths that fit no
/// model. Each call is reported once, as the coherent receiver's if both heard it.
template <typename Sample>
class CombinedReceiver final : public Receiver<Sample> {
public:
    struct Input {
        double rate_hz;
        double centre_hz = 0; ///< Of the scheme's input, within this one.

        /// The filter between them. Empty if they are the same.
        std::optional<Passband> passband = {};

        Sideband sideband = Sideband::upper;
    };

    /// \param tolerant takes the same input; may be null
    CombinedReceiver(const coherent::Scheme& scheme, const Input& input,
                     std::unique_ptr<Receiver<Sample>> tolerant);

    std::vector<HeardCall> receive(std::span<const Sample> samples) override;
    std::vector<HeardCall> finish() override;

private:
    struct Side {
        bool inverted;
        coherent::Listener listener;
    };

    void tick(std::span<const Sample> samples, std::vector<HeardCall>& calls);
    void listen(std::span<const Iq> samples);
    void report(double now_s, std::vector<HeardCall>& calls);
    void measure(HeardCall& call);
    HeardCall placed(HeardCall call, bool inverted) const;

    coherent::Scheme m_scheme;
    Input m_input;
    std::optional<Resampler> m_selector;
    std::vector<Side> m_sides;
    std::unique_ptr<Receiver<Sample>> m_tolerant;
    std::size_t m_tick_samples;
    std::uint64_t m_count = 0;
    std::vector<Sample> m_partial; // of the next tick
    std::vector<Iq> m_complex;
    std::vector<Iq> m_selected;
    std::vector<HeardCall> m_held; // from the tolerant receiver
    CallMerger m_merger;
};

} // namespace dsc
