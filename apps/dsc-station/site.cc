#include "site.h"

#include <dsc/format/call_json.h>
#include <gnuradio/dsc/channel_selector.h>
#include <gnuradio/dsc/decoder.h>
#include <gnuradio/dsc/encoder.h>
#include <gnuradio/dsc/message_tap.h>
#include <gnuradio/dsc/messages.h>
#include <gnuradio/dsc/modulator.h>
#include <gnuradio/dsc/radio.h>

#include <gnuradio/top_block.h>
#include <nlohmann/json.hpp>

namespace dsc {

namespace blocks = gr::dsc;

struct Site::Flowgraph {
    gr::top_block_sptr top;
    blocks::radio::sptr radio;
    blocks::encoder::sptr encoder;
    blocks::message_tap::sptr calls;
    blocks::message_tap::sptr results;
};

Site::Site(RadioConfig config, OnCall on_call, OnResult on_result)
    : m_config(std::move(config)), m_flowgraph(std::make_unique<Flowgraph>())
{
    auto& [top, radio, encoder, calls, results] = *m_flowgraph;
    const Band band = band_at(frequency_hz());
    top = gr::make_top_block(name());
    radio = blocks::radio::make(m_config.settings);

    const auto selector =
        blocks::channel_selector::make(radio->rate_hz(), radio->channel_offset_hz());
    const auto decoder = blocks::decoder_c::make(channel_rate_hz, band);
    calls = blocks::message_tap::make(
        [on_call = std::move(on_call)](const Json& call) { on_call(heard_call_from_json(call)); });
    top->connect(radio, 0, selector, 0);
    top->connect(selector, 0, decoder, 0);
    top->msg_connect(decoder, "calls", calls, "in");

    // Where transmitting is off, there is not even a path to the air.
    if (!may_transmit())
        return;
    encoder = blocks::encoder::make(band);
    const auto modulator = blocks::modulator_c::make(radio->rate_hz(), band);
    results = blocks::message_tap::make([on_result = std::move(on_result)](const Json& status) {
        on_result(status.at("id"),
                  status.at("sent") ? std::nullopt : std::optional(status.value("error", "")));
    });
    top->msg_connect(encoder, "bits", modulator, "bits");
    top->msg_connect(modulator, "burst", radio, "burst");
    for (const gr::basic_block_sptr& block :
         std::array<gr::basic_block_sptr, 3>{encoder, modulator, radio})
        top->msg_connect(block, "status", results, "in");
}

Site::~Site() = default;

void Site::start()
{
    m_flowgraph->top->start();
}

void Site::stop()
{
    m_flowgraph->top->stop();
    m_flowgraph->top->wait();
    m_flowgraph->calls->drain();
    if (m_flowgraph->results)
        m_flowgraph->results->drain();
}

void Site::transmit(std::int64_t ticket, const CallSymbols& call)
{
    if (!may_transmit())
        throw std::logic_error("this site may not transmit");
    Json message = call_json(call);
    message["id"] = ticket;
    m_flowgraph->encoder->_post(pmt::mp("call"), blocks::to_message(message));
}

bool Site::is_receiving() const
{
    return m_flowgraph->radio->is_receiving();
}

} // namespace dsc
