#include <dsc/modem/channel_selector.h>

#include <fmt/core.h>

#include <stdexcept>

namespace dsc {

ChannelSelector::ChannelSelector(double input_rate_hz, double offset_hz, double output_rate_hz,
                                 Passband passband)
    : m_resampler(input_rate_hz, output_rate_hz, passband), m_mixer(input_rate_hz, -offset_hz)
{
    if (!(std::abs(offset_hz) < input_rate_hz / 2))
        throw std::invalid_argument(
            fmt::format("the channel is {:g} kHz from the centre, outside a signal that reaches "
                        "{:g} kHz either side",
                        offset_hz / 1e3, input_rate_hz / 2e3));
}

void ChannelSelector::process(std::span<const Iq> input, std::vector<Iq>& output)
{
    m_centred.clear();
    m_mixer.process(input, m_centred);
    m_resampler.process(m_centred, output);
}

} // namespace dsc
