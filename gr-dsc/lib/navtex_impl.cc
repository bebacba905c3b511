// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/navtex.h>

#include "bursts.h"
#include "service_block.h"
#include "status.h"
#include "symbols.h"

#include <dsc/navtex/modulator.h>
#include <dsc/navtex/telex_form.h>
#include <gnuradio/dsc/messages.h>

#include <nlohmann/json.hpp>

namespace gr::dsc {
namespace {

namespace navtex = ::dsc::navtex;

template <typename Sample>
class navtex_decoder_impl final : public navtex_decoder<Sample>, public service_block<Sample> {
public:
    navtex_decoder_impl(double rate_hz, const ::dsc::Service& service)
        : gr::block("dsc_navtex_decoder", one_stream<Sample>(), no_stream()),
          service_block<Sample>(service, rate_hz)
    {
    }
};

template <typename Sample>
class navtex_modulator_impl final : public navtex_modulator<Sample> {
public:
    explicit navtex_modulator_impl(double rate_hz)
        : gr::block("dsc_navtex_modulator", no_stream(), no_stream()), d_rate_hz(rate_hz)
    {
        // Refuses a bad rate now, and not when the first message has to go out.
        render(navtex::modulate(std::array{navtex::alpha}, rate_hz), {});

        this->message_port_register_in(symbol("message"));
        this->message_port_register_out(d_burst_port);
        this->message_port_register_out(status_port());
        this->set_msg_handler(symbol("message"),
                              [this](const pmt::pmt_t& message) { modulate(message); });
    }

private:
    static void render(const ::dsc::Emission& emission, std::span<Sample> samples)
    {
        if constexpr (std::is_same_v<Sample, float>)
            emission.render_audio(0, samples);
        else
            emission.render(0, samples);
    }

    void modulate(const pmt::pmt_t& message)
    try {
        const ::dsc::Json json = from_message(message);
        const auto text_at = [&](const char* key) {
            if (!json.contains(key) || !json[key].is_string())
                throw std::invalid_argument("a message must have a message_id and a text");
            return json[key].template get<std::string>();
        };
        const ::dsc::Emission emission =
            navtex::modulate(navtex::broadcast_words(text_at("message_id"),
                                                     navtex::exact_telex_form(text_at("text"))),
                             d_rate_hz);
        this->message_port_pub(
            d_burst_port,
            burst_pdu<Sample>(pmt::dict_add(pmt::make_dict(), symbol("id"), id_in(message)),
                              emission.samples,
                              [&](std::span<Sample> samples) { render(emission, samples); }));
    } catch (const std::exception& error) {
        log_error(*this, error);
        this->message_port_pub(status_port(), status_of(message, error.what()));
    }

    const pmt::pmt_t d_burst_port = symbol("burst");
    const double d_rate_hz;
};

} // namespace

template <typename Sample>
typename navtex_decoder<Sample>::sptr navtex_decoder<Sample>::make(double rate_hz, bool telex)
{
    return gnuradio::make_block_sptr<navtex_decoder_impl<Sample>>(
        rate_hz, ::dsc::service_named(telex ? "telex" : "navtex"));
}

template <typename Sample>
typename navtex_modulator<Sample>::sptr navtex_modulator<Sample>::make(double rate_hz)
{
    return gnuradio::make_block_sptr<navtex_modulator_impl<Sample>>(rate_hz);
}

template class navtex_decoder<gr_complex>;
template class navtex_decoder<float>;
template class navtex_modulator<gr_complex>;
template class navtex_modulator<float>;

} // namespace gr::dsc
