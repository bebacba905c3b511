// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/message_tap.h>

#include "status.h"
#include "streaming.h"
#include "symbols.h"

#include <gnuradio/dsc/messages.h>

#include <nlohmann/json.hpp>

namespace gr::dsc {
namespace {

class message_tap_impl final : public message_tap {
public:
    explicit message_tap_impl(handler on_message)
        : gr::block("dsc_message_tap", no_stream(), no_stream()),
          d_on_message(std::move(on_message))
    {
        message_port_register_in(d_port);
        set_msg_handler(d_port, [this](const pmt::pmt_t& message) { deliver(message); });
    }

    bool stop() override
    {
        drain();
        return true;
    }

    void drain() override
    {
        while (const pmt::pmt_t message = delete_head_nowait(d_port))
            deliver(message);
    }

private:
    // An exception would end the block's thread, and with it every later message.
    void deliver(const pmt::pmt_t& message)
    try {
        d_on_message(from_message(message));
    } catch (const std::exception& error) {
        log_error(*this, error);
    }

    const pmt::pmt_t d_port = symbol("in");
    const handler d_on_message;
};

} // namespace

message_tap::sptr message_tap::make(handler on_message)
{
    return gnuradio::make_block_sptr<message_tap_impl>(std::move(on_message));
}

} // namespace gr::dsc
