#include <dsc/modem/receiver.h>

#include "discriminator_receiver.h"
#include "fsk_receiver.h"
#include "searching_receiver.h"

#include <algorithm>

namespace dsc {
namespace {

constexpr double min_mf_hf_rate_hz = 500;
constexpr double min_ssb_audio_rate_hz = 4000;
constexpr double mf_hf_search_rate_hz = 6000;
constexpr double mf_hf_reach_hz = 2200;
constexpr Passband mf_hf_search_passband{2400, 3000};

// SSB audio is searched from 300 to 3700 Hz. Its mirror image below 0 Hz must be kept out.
constexpr double ssb_middle_hz = 2000;
constexpr double ssb_reach_hz = 1700;
constexpr Passband ssb_passband{1820, 2150};

/// A selector ahead of an IQ receiver, whose offsets it moves by \p shift_hz.
template <typename Sample>
class SelectingReceiver final : public Receiver<Sample> {
public:
    SelectingReceiver(ChannelSelector selector, std::unique_ptr<IqReceiver> receiver,
                      double shift_hz)
        : m_selector(std::move(selector)), m_receiver(std::move(receiver)), m_shift_hz(shift_hz)
    {
    }

    std::vector<HeardCall> receive(std::span<const Sample> samples) override
    {
        m_channel.clear();
        if constexpr (std::is_same_v<Sample, Iq>)
            m_selector.process(samples, m_channel);
        else
            m_selector.process(std::vector<Iq>(samples.begin(), samples.end()), m_channel);
        return shifted(m_receiver->receive(m_channel));
    }

    std::vector<HeardCall> finish() override
    {
        m_channel.clear();
        m_selector.finish(m_channel);
        std::vector<HeardCall> calls = m_receiver->receive(m_channel);
        std::ranges::copy(m_receiver->finish(), std::back_inserter(calls));
        return shifted(calls);
    }

private:
    std::vector<HeardCall> shifted(std::vector<HeardCall> calls) const
    {
        for (HeardCall& call : calls)
            if (call.signal.offset_hz)
                *call.signal.offset_hz += m_shift_hz;
        return calls;
    }

    ChannelSelector m_selector;
    std::unique_ptr<IqReceiver> m_receiver;
    double m_shift_hz;
    std::vector<Iq> m_channel;
};

std::unique_ptr<IqReceiver> search_mf_hf(double rate_hz, double reach_hz, Sideband sideband)
{
    return std::make_unique<SearchingReceiver>(
        rate_hz, Band::mf_hf, reach_hz, [=](double centre_hz) {
            return std::make_unique<FskReceiver>(rate_hz, centre_hz, sideband);
        });
}

std::unique_ptr<IqReceiver> select_channel(double rate_hz, double offset_hz,
                                           const ReceiverOptions& options, double shift_hz)
{
    auto selector = ChannelSelector::for_radio(rate_hz, offset_hz, options.band);
    auto receiver = make_iq_receiver(selector.output_rate_hz(), options);
    return std::make_unique<SelectingReceiver<Iq>>(std::move(selector), std::move(receiver),
                                                   shift_hz);
}

void check_iq_rate(double rate_hz, Band band)
{
    if (band == Band::vhf)
        check_sample_rate(rate_hz, FmDemodulator::min_input_rate_hz, "VHF IQ");
    else
        check_sample_rate(rate_hz, min_mf_hf_rate_hz, "MF/HF IQ");
}

} // namespace

std::unique_ptr<IqReceiver> make_iq_receiver(double rate_hz, const ReceiverOptions& options)
{
    check_iq_rate(rate_hz, options.band);
    if (options.band == Band::vhf)
        return std::make_unique<DiscriminatorReceiver>(rate_hz);
    if (options.centre_hz)
        return std::make_unique<FskReceiver>(rate_hz, *options.centre_hz, options.sideband);
    if (rate_hz <= mf_hf_search_rate_hz)
        return search_mf_hf(rate_hz, mf_hf_reach_hz, options.sideband);
    return std::make_unique<SelectingReceiver<Iq>>(
        ChannelSelector(rate_hz, 0, mf_hf_search_rate_hz, mf_hf_search_passband),
        search_mf_hf(mf_hf_search_rate_hz, mf_hf_reach_hz, options.sideband), 0);
}

std::unique_ptr<AudioReceiver> make_audio_receiver(double rate_hz, const ReceiverOptions& options)
{
    if (options.band == Band::vhf)
        return std::make_unique<ToneReceiver>(rate_hz);

    check_sample_rate(rate_hz, min_ssb_audio_rate_hz, "SSB audio");
    const double middle_hz = options.centre_hz.value_or(std::min(ssb_middle_hz, rate_hz / 4));
    auto receiver =
        options.centre_hz
            ? std::make_unique<FskReceiver>(mf_hf_search_rate_hz, 0, options.sideband)
            : search_mf_hf(mf_hf_search_rate_hz, middle_hz - (ssb_middle_hz - ssb_reach_hz),
                           options.sideband);
    return std::make_unique<SelectingReceiver<float>>(
        ChannelSelector(rate_hz, middle_hz, mf_hf_search_rate_hz, ssb_passband),
        std::move(receiver), middle_hz - audio_centre_hz);
}

std::unique_ptr<IqReceiver> make_wideband_receiver(double rate_hz, const ReceiverOptions& options)
{
    check_iq_rate(rate_hz, options.band);
    if (options.band == Band::mf_hf)
        return search_mf_hf(rate_hz, rate_hz / 2, options.sideband);
    return std::make_unique<SearchingReceiver>(
        rate_hz, Band::vhf, rate_hz / 2,
        [=](double centre_hz) { return select_channel(rate_hz, centre_hz, options, centre_hz); });
}

std::unique_ptr<IqReceiver> make_channel_receiver(double rate_hz, double offset_hz,
                                                  const ReceiverOptions& options)
{
    check_iq_rate(rate_hz, options.band);
    return select_channel(rate_hz, offset_hz, options, 0);
}

} // namespace dsc
