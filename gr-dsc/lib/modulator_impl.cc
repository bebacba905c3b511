// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/modulator.h>

#include "bursts.h"
#include "status.h"
#include "streaming.h"
#include "symbols.h"

#include <dsc/modem/modulator.h>

namespace gr::dsc {
namespace {

template <typename Sample>
class modulator_impl final : public modulator<Sample> {
public:
    modulator_impl(double rate_hz, ::dsc::Band band)
        : gr::block("dsc_modulator", no_stream(), no_stream()), d_rate_hz(rate_hz), d_band(band)
    {
        // Refuses a bad rate now, and not when the first call has to go out.
        ::dsc::Burst({0}, band, rate_hz).render(0, std::span<Sample>());

        this->message_port_register_in(symbol("bits"));
        this->message_port_register_out(d_burst_port);
        this->message_port_register_out(status_port());
        this->set_msg_handler(symbol("bits"), [this](const pmt::pmt_t& bits) { modulate(bits); });
    }

private:
    void modulate(const pmt::pmt_t& message)
    try {
        if (!pmt::is_pdu(message) || !pmt::is_u8vector(pmt::cdr(message)))
            throw std::invalid_argument("bits must come as a PDU of bytes");
        const pmt::pmt_t index = pmt::dict_ref(pmt::car(message), symbol("modulation_index"),
                                               pmt::from_double(::dsc::modulation_index));
        const ::dsc::Burst burst(pmt::u8vector_elements(pmt::cdr(message)), d_band, d_rate_hz,
                                 pmt::to_double(index));
        this->message_port_pub(
            d_burst_port, burst_pdu<Sample>(pmt::car(message), burst.size(),
                                            [&](std::span<Sample> all) { burst.render(0, all); }));
    } catch (const std::exception& error) {
        log_error(*this, error);
        this->message_port_pub(status_port(), status_of(message, error.what()));
    }

    const pmt::pmt_t d_burst_port = symbol("burst");
    const double d_rate_hz;
    const ::dsc::Band d_band;
};

} // namespace

template <typename Sample>
typename modulator<Sample>::sptr modulator<Sample>::make(double rate_hz, ::dsc::Band band)
{
    return gnuradio::make_block_sptr<modulator_impl<Sample>>(rate_hz, band);
}

template class modulator<gr_complex>;
template class modulator<float>;

} // namespace gr::dsc
