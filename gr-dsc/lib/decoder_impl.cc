// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/decoder.h>

#include "streaming.h"
#include "symbols.h"

#include <dsc/format/call_json.h>
#include <dsc/modem/receiver.h>
#include <gnuradio/dsc/messages.h>

#include <nlohmann/json.hpp>

namespace gr::dsc {
namespace {

template <typename Sample>
class decoder_impl final : public decoder<Sample>, public receiver_block<Sample> {
public:
    decoder_impl(double rate_hz, ::dsc::Band band)
        : gr::block("dsc_decoder", one_stream<Sample>(), no_stream()),
          d_rate_hz(rate_hz),
          d_band(band),
          d_receiver(make_receiver())
    {
        this->message_port_register_out(d_port);
    }

private:
    std::unique_ptr<::dsc::Receiver<Sample>> make_receiver() const
    {
        if constexpr (std::is_same_v<Sample, float>)
            return ::dsc::make_audio_receiver(d_rate_hz, {d_band});
        else
            return ::dsc::make_iq_receiver(d_rate_hz, {d_band});
    }

    void receive(std::span<const Sample> samples) override
    {
        publish(d_receiver->receive(samples));
    }
    void flush() override { publish(std::exchange(d_receiver, make_receiver())->finish()); }

    void publish(const std::vector<::dsc::HeardCall>& calls)
    {
        for (const ::dsc::HeardCall& call : calls)
            this->message_port_pub(d_port, to_message(::dsc::call_json(call)));
    }

    const pmt::pmt_t d_port = symbol("calls");
    const double d_rate_hz;
    const ::dsc::Band d_band;
    std::unique_ptr<::dsc::Receiver<Sample>> d_receiver;
};

} // namespace

template <typename Sample>
typename decoder<Sample>::sptr decoder<Sample>::make(double rate_hz, ::dsc::Band band)
{
    return gnuradio::make_block_sptr<decoder_impl<Sample>>(rate_hz, band);
}

template class decoder<gr_complex>;
template class decoder<float>;

} // namespace gr::dsc
