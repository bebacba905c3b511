// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/watch_decoder.h>

#include "status.h"
#include "streaming.h"
#include "symbols.h"
#include "takes.h"

#include <dsc/service/message.h>

#include <nlohmann/json.hpp>

namespace gr::dsc {
namespace {

// Each piece adds its length to the delay at a console.
constexpr double live_piece_s = 0.04;

class watch_decoder_impl final : public watch_decoder, public receiver_block<gr_complex> {
public:
    watch_decoder_impl(const ::dsc::Service& service, double frequency_hz, bool is_audio)
        : gr::block("dsc_watch_decoder", one_stream<gr_complex>(), no_stream()),
          d_service(service),
          d_channel{frequency_hz, service.shape_on(frequency_hz, is_audio).rate_hz, is_audio, true},
          d_receiver(service.receiver(d_channel))
    {
        for (const pmt::pmt_t& port : {d_messages_port, d_recordings_port, d_audio_port})
            message_port_register_out(port);
    }

    bool is_hearing() const override { return d_is_hearing; }

    bool stop() override
    {
        flush();
        return watch_block::stop();
    }

private:
    void receive(std::span<const gr_complex> samples) override
    {
        d_since_audio_s += static_cast<double>(samples.size()) / d_channel.rate_hz;
        hear([&](::dsc::ServiceReceiver& receiver) { receiver.receive(samples, d_findings); });
    }

    /// An exception would end the block's thread, and with it the watch.
    void hear(auto use)
    {
        try {
            if (!d_receiver)
                d_receiver = d_service.receiver(d_channel);
            use(*d_receiver);
            d_is_hearing = d_receiver->is_hearing();
            publish();
        } catch (const std::exception& error) {
            log_error(*this, error);
            d_receiver.reset();
            d_findings = {};
        }
    }

    void flush() override
    {
        if (d_receiver)
            hear([&](::dsc::ServiceReceiver& receiver) { receiver.finish(d_findings); });
        d_receiver.reset();
    }

    void publish()
    {
        const double frequency_hz = d_channel.frequency_hz;
        for (const ::dsc::Message& message : std::exchange(d_findings.messages, {})) {
            const std::string text = ::dsc::json_line(labelled(d_service, message, frequency_hz));
            pmt::pmt_t about = pmt::make_dict();
            if (message.clip)
                about = pmt::dict_add(about, symbol("clip"), to_pdu(*message.clip, frequency_hz));
            message_port_pub(d_messages_port, to_pdu(text, about));
        }
        for (const ::dsc::Take& take : std::exchange(d_findings.recordings, {}))
            message_port_pub(d_recordings_port, to_pdu(take, frequency_hz));
        if (!d_findings.live_audio.samples.empty() && d_since_audio_s >= live_piece_s) {
            d_since_audio_s = 0;
            message_port_pub(d_audio_port,
                             to_pdu(std::exchange(d_findings.live_audio, {}), frequency_hz));
        }
    }

    const pmt::pmt_t d_messages_port = symbol("messages");
    const pmt::pmt_t d_recordings_port = symbol("recordings");
    const pmt::pmt_t d_audio_port = symbol("audio");
    const ::dsc::Service& d_service;
    const ::dsc::WatchedChannel d_channel;
    std::unique_ptr<::dsc::ServiceReceiver> d_receiver; // null once it has finished
    ::dsc::Findings d_findings;
    double d_since_audio_s = 0;
    std::atomic<bool> d_is_hearing = false;
};

} // namespace

watch_decoder::sptr watch_decoder::make(const std::string& service, double frequency_hz,
                                        bool is_audio)
{
    return gnuradio::make_block_sptr<watch_decoder_impl>(::dsc::service_named(service),
                                                         frequency_hz, is_audio);
}

} // namespace gr::dsc
