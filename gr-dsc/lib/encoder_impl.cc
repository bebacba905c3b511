// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/encoder.h>

#include "status.h"
#include "streaming.h"
#include "symbols.h"

#include <dsc/format/call_json.h>
#include <dsc/protocol/frame.h>
#include <gnuradio/dsc/messages.h>

#include <nlohmann/json.hpp>

namespace gr::dsc {
namespace {

class encoder_impl final : public encoder {
public:
    explicit encoder_impl(::dsc::Band band)
        : gr::block("dsc_encoder", no_stream(), no_stream()), d_band(band)
    {
        message_port_register_in(symbol("call"));
        message_port_register_out(d_bits_port);
        message_port_register_out(status_port());
        set_msg_handler(symbol("call"), [this](const pmt::pmt_t& call) { encode(call); });
    }

private:
    void encode(const pmt::pmt_t& message)
    try {
        ::dsc::Json json = from_message(message);
        if (!json.is_object())
            throw std::invalid_argument("a call must be a dictionary");
        const int repeats = json.value("repeats", 1);
        json.erase("repeats");
        json.erase("id");
        // An answer must repeat an alert's symbols even if they make no sense, so those are not
        // judged.
        std::vector<std::string> warnings;
        const ::dsc::CallSymbols call =
            json.contains("symbols") && !json.contains("verified")
                ? ::dsc::call_from_json(json, d_band)
                : ::dsc::sendable_call_from_json(json, d_band, warnings);
        const ::dsc::Bits bits = call_bits(call, d_band, repeats);
        pmt::pmt_t metadata = pmt::dict_add(pmt::make_dict(), symbol("id"), id_in(message));
        metadata = pmt::dict_add(metadata, symbol("modulation_index"),
                                 pmt::from_double(modulation_index_of(call)));
        message_port_pub(d_bits_port, pmt::cons(metadata, pmt::init_u8vector(bits.size(), bits)));
    } catch (const std::exception& error) {
        log_error(*this, error);
        message_port_pub(status_port(), status_of(message, error.what()));
    }

    const pmt::pmt_t d_bits_port = symbol("bits");
    const ::dsc::Band d_band;
};

} // namespace

encoder::sptr encoder::make(::dsc::Band band)
{
    return gnuradio::make_block_sptr<encoder_impl>(band);
}

} // namespace gr::dsc
