// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/watch_sink.h>

#include "status.h"
#include "streaming.h"
#include "symbols.h"
#include "takes.h"

#include <gnuradio/dsc/messages.h>

#include <nlohmann/json.hpp>

namespace gr::dsc {
namespace {

class watch_sink_impl final : public watch_sink {
public:
    explicit watch_sink_impl(handlers given) : gr::block("dsc_watch_sink", no_stream(), no_stream())
    {
        add_port("messages", [on_message = std::move(given.on_message)](const pmt::pmt_t& pdu) {
            const pmt::pmt_t clip = metadata_of(pdu, "clip");
            on_message(from_message(pdu),
                       pmt::is_null(clip) ? std::nullopt : std::optional(take_in(clip)));
        });
        const auto for_takes = [](auto on_take) {
            return [on_take = std::move(on_take)](const pmt::pmt_t& pdu) {
                on_take(pmt::to_double(metadata_of(pdu, "frequency_hz")), take_in(pdu));
            };
        };
        add_port("recordings", for_takes(std::move(given.on_recording)));
        add_port("audio", for_takes(std::move(given.on_audio)));
    }

    void drain() override
    {
        for (const auto& [port, handler] : d_ports)
            while (const pmt::pmt_t message = delete_head_nowait(port))
                handler(message);
    }

private:
    using port_handler = std::function<void(const pmt::pmt_t&)>;

    void add_port(const char* name, const port_handler& handler)
    {
        // An exception would end the block's thread, and with it every later message.
        const auto guarded = [this, handler](const pmt::pmt_t& message) {
            try {
                handler(message);
            } catch (const std::exception& error) {
                log_error(*this, error);
            }
        };
        message_port_register_in(symbol(name));
        set_msg_handler(symbol(name), guarded);
        d_ports.emplace_back(symbol(name), guarded);
    }

    std::vector<std::pair<pmt::pmt_t, port_handler>> d_ports;
};

} // namespace

watch_sink::sptr watch_sink::make(handlers given)
{
    return gnuradio::make_block_sptr<watch_sink_impl>(std::move(given));
}

} // namespace gr::dsc
