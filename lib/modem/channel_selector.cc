#include <dsc/modem/channel_selector.h>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace dsc {
namespace {

// Room for a 25 kHz channel heard through a cheap crystal.
constexpr Passband vhf_passband{14'000, 20'000};

// Room for a radio that is tuned 1700 Hz low, as for the upper sideband.
constexpr Passband mf_hf_passband{2'400, 3'000};
constexpr double mf_hf_rate_hz = 6'000;

// Long against a call, so that a carrier which is dead on the centre is not taken for the spike.
constexpr double spike_averaging_s = 2;

} // namespace

ChannelSelector::ChannelSelector(double input_rate_hz, double offset_hz, double output_rate_hz,
                                 Passband passband)
    : m_output_rate_hz(output_rate_hz),
      m_resampler(input_rate_hz, output_rate_hz, passband),
      m_mixer(input_rate_hz, -offset_hz)
{
    if (!(std::abs(offset_hz) < input_rate_hz / 2))
        throw std::invalid_argument(
            fmt::format("the channel is {:g} kHz from the centre, outside a signal that reaches "
                        "{:g} kHz either side",
                        offset_hz / 1e3, input_rate_hz / 2e3));
}

ChannelSelector ChannelSelector::for_radio(double input_rate_hz, double offset_hz, Band band)
{
    const Passband passband = band == Band::vhf ? vhf_passband : mf_hf_passband;
    ChannelSelector selector(
        input_rate_hz, offset_hz,
        band == Band::vhf ? channel_rate_hz : std::min(mf_hf_rate_hz, input_rate_hz), passband);
    if (std::abs(offset_hz) < passband.stop_hz)
        selector.m_spike = Spike{1 / (spike_averaging_s * input_rate_hz)};
    return selector;
}

void ChannelSelector::process(std::span<const Iq> input, std::vector<Iq>& output)
{
    if (m_spike) {
        m_despiked.resize(input.size());
        std::ranges::transform(input, m_despiked.begin(), [&spike = *m_spike](Iq sample) {
            const std::complex<double> rest = std::complex<double>(or_silence(sample)) - spike.mean;
            spike.mean += rest * std::max(1 / ++spike.count, spike.least_gain);
            return Iq(rest);
        });
        input = m_despiked;
    }
    m_centred.clear();
    m_mixer.process(input, m_centred);
    m_resampler.process(m_centred, output);
}

} // namespace dsc
