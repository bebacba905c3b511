#include <dsc/modem/receiver.h>

#include "combined_receiver.h"
#include "discriminator_receiver.h"
#include "fsk_receiver.h"
#include "searching_receiver.h"
#include <dsc/dsp/carrier_canceller.h>
#include <dsc/dsp/impulse_blanker.h>

#include <algorithm>

namespace dsc {
namespace {

constexpr double min_mf_hf_rate_hz = 500;
constexpr double min_ssb_audio_rate_hz = 4000;
constexpr double mf_hf_reach_hz = 2200;

// SSB audio is searched from 300 to 3700 Hz. Its mirror image below 0 Hz must be kept out.
constexpr double ssb_middle_hz = 2000;
constexpr double ssb_reach_hz = 1700;
constexpr Passband ssb_passband{1820, 2150};

constexpr double vhf_reach_hz = 9500;
constexpr double first_sidebands_hz = 2400;

// A search starts another receiver for a signal that is further than this from the last.
constexpr double vhf_capture_hz = 4000;
constexpr double mf_hf_capture_hz = 20;

// The passbands hold the third sidebands, and the main lobes of plain tones.
constexpr coherent::Scheme vhf_scheme{Band::vhf, true, 40, vhf_reach_hz, {6600, 11'000}};
constexpr coherent::Scheme audio_scheme{Band::vhf, false, 16, 0, {1250, 1650}};
constexpr coherent::Scheme mf_hf_scheme{Band::mf_hf, false, 16, 50, {220, 330}};

// These keep out the mirror image of audio, with its hum, and aliases.
constexpr Passband audio_passband{1350, 1690};
constexpr Passband mf_hf_passband{260, 700};

/// A selector or another filter ahead of an IQ receiver, whose offsets it moves by \p shift_hz.
template <typename Sample, typename Selector = ChannelSelector>
class SelectingReceiver final : public Receiver<Sample> {
public:
    SelectingReceiver(Selector selector, std::unique_ptr<IqReceiver> receiver, double shift_hz)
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

    Selector m_selector;
    std::unique_ptr<IqReceiver> m_receiver;
    double m_shift_hz;
    std::vector<Iq> m_channel;
};

template <typename Sample>
std::unique_ptr<Receiver<Sample>>
combined(const coherent::Scheme& scheme, const typename CombinedReceiver<Sample>::Input& input,
         std::unique_ptr<Receiver<Sample>> tolerant, Method method)
{
    if (method == Method::tolerant)
        return tolerant;
    return std::make_unique<CombinedReceiver<Sample>>(
        scheme, input, method == Method::both ? std::move(tolerant) : nullptr);
}

std::unique_ptr<IqReceiver> blanked(std::unique_ptr<IqReceiver> receiver)
{
    return std::make_unique<SelectingReceiver<Iq, ImpulseBlanker>>(ImpulseBlanker(),
                                                                   std::move(receiver), 0);
}

std::unique_ptr<IqReceiver> hear_vhf(double rate_hz, Method method)
{
    // Outside a narrow input there is no noise to judge a signal by.
    const double band_hz = std::min(vhf_reach_hz + first_sidebands_hz, 0.42 * rate_hz);
    const double reach_hz = band_hz - first_sidebands_hz;
    coherent::Scheme scheme = vhf_scheme;
    scheme.reach_hz = reach_hz;
    // The discriminator runs only while there is a signal that it might hear.
    auto discriminator = std::make_unique<SearchingReceiver>(
        channel_rate_hz, Band::vhf, reach_hz, HUGE_VAL,
        [](double) { return std::make_unique<DiscriminatorReceiver>(channel_rate_hz); });
    auto receiver = blanked(std::make_unique<SelectingReceiver<Iq, CarrierCanceller>>(
        CarrierCanceller(channel_rate_hz, band_hz),
        combined<Iq>(scheme, {channel_rate_hz}, std::move(discriminator), method), 0));
    if (rate_hz == channel_rate_hz)
        return receiver;
    return std::make_unique<SelectingReceiver<Iq>>(
        ChannelSelector(rate_hz, 0, channel_rate_hz, vhf_channel_passband), std::move(receiver), 0);
}

std::unique_ptr<IqReceiver> hear_mf_hf(double rate_hz, double centre_hz,
                                       const ReceiverOptions& options)
{
    return combined<Iq>(mf_hf_scheme, {rate_hz, centre_hz, mf_hf_passband, options.sideband},
                        std::make_unique<FskReceiver>(rate_hz, centre_hz, options.sideband),
                        options.method);
}

std::unique_ptr<IqReceiver> search_mf_hf(double rate_hz, double reach_hz,
                                         const ReceiverOptions& options)
{
    return std::make_unique<SearchingReceiver>(
        rate_hz, Band::mf_hf, reach_hz, mf_hf_capture_hz,
        [=](double centre_hz) { return hear_mf_hf(rate_hz, centre_hz, options); });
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
        return hear_vhf(rate_hz, options.method);
    if (options.centre_hz)
        return blanked(hear_mf_hf(rate_hz, *options.centre_hz, options));
    if (rate_hz <= mf_hf_channel_rate_hz)
        return blanked(search_mf_hf(rate_hz, mf_hf_reach_hz, options));
    return std::make_unique<SelectingReceiver<Iq>>(
        ChannelSelector(rate_hz, 0, mf_hf_channel_rate_hz, mf_hf_channel_passband),
        blanked(search_mf_hf(mf_hf_channel_rate_hz, mf_hf_reach_hz, options)), 0);
}

std::unique_ptr<AudioReceiver> make_audio_receiver(double rate_hz, const ReceiverOptions& options)
{
    if (options.band == Band::vhf)
        return combined<float>(audio_scheme, {rate_hz, audio_centre_hz, audio_passband},
                               std::make_unique<ToneReceiver>(rate_hz), options.method);

    check_sample_rate(rate_hz, min_ssb_audio_rate_hz, "SSB audio");
    const double middle_hz = options.centre_hz.value_or(std::min(ssb_middle_hz, rate_hz / 4));
    auto receiver = options.centre_hz
                        ? hear_mf_hf(mf_hf_channel_rate_hz, 0, options)
                        : search_mf_hf(mf_hf_channel_rate_hz,
                                       middle_hz - (ssb_middle_hz - ssb_reach_hz), options);
    return std::make_unique<SelectingReceiver<float>>(
        ChannelSelector(rate_hz, middle_hz, mf_hf_channel_rate_hz, ssb_passband),
        blanked(std::move(receiver)), middle_hz - audio_centre_hz);
}

std::unique_ptr<IqReceiver> make_wideband_receiver(double rate_hz, const ReceiverOptions& options)
{
    check_iq_rate(rate_hz, options.band);
    if (options.band == Band::mf_hf)
        return search_mf_hf(rate_hz, rate_hz / 2, options);
    return std::make_unique<SearchingReceiver>(
        rate_hz, Band::vhf, rate_hz / 2, vhf_capture_hz,
        [=](double centre_hz) { return select_channel(rate_hz, centre_hz, options, centre_hz); });
}

std::unique_ptr<IqReceiver> make_channel_receiver(double rate_hz, double offset_hz,
                                                  const ReceiverOptions& options)
{
    check_iq_rate(rate_hz, options.band);
    return select_channel(rate_hz, offset_hz, options, 0);
}

} // namespace dsc
