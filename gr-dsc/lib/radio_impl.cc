#include <gnuradio/dsc/radio.h>

#include "status.h"
#include "streaming.h"

#include <atomic>
#include <chrono>

namespace gr::dsc {
namespace {

using clock = std::chrono::steady_clock;

// Longer than a burst keeps a half-duplex radio deaf.
constexpr std::chrono::seconds longest_silence{3};

// The scheduler runs work() and the message handlers on one thread, so that thread owns the device.
class radio_impl final : public radio {
public:
    explicit radio_impl(const ::dsc::RadioSettings& settings)
        : gr::sync_block("dsc_radio", no_stream(),
                         gr::io_signature::make(0, 1, sizeof(gr_complex))),
          d_radio(settings),
          d_frequency_hz(settings.frequency_hz)
    {
        message_port_register_in(d_burst_port);
        message_port_register_out(status_port());
        set_msg_handler(d_burst_port, [this](const pmt::pmt_t& burst) { transmit(burst); });
    }

    double rate_hz() const override { return d_radio.rate_hz(); }
    double channel_offset_hz() const override { return d_frequency_hz - d_radio.centre_hz(); }
    bool is_receiving() const override { return clock::now() < d_receiving_until.load(); }

    int work(int noutput_items, gr_vector_const_void_star& /*inputs*/,
             gr_vector_void_star& outputs) override
    {
        if (d_pending.empty())
            d_pending = d_radio.read();
        if (!d_pending.empty())
            d_receiving_until = clock::now() + longest_silence;
        return hand_over(d_pending, outputs[0], noutput_items);
    }

    bool stop() override
    {
        // Left in the queue, these would go out whenever the flowgraph next started.
        while (const pmt::pmt_t burst = delete_head_nowait(d_burst_port))
            message_port_pub(status_port(), status_of(burst, "the radio was stopped"));
        return true;
    }

private:
    void transmit(const pmt::pmt_t& message)
    try {
        if (!pmt::is_pdu(message) || !pmt::is_c32vector(pmt::cdr(message)))
            throw std::invalid_argument("a burst must be a PDU of complex samples");
        std::size_t count = 0;
        const gr_complex* first = pmt::c32vector_elements(pmt::cdr(message), count);
        d_radio.transmit({first, count});
        message_port_pub(status_port(), status_of(message, std::nullopt));
    } catch (const std::exception& error) {
        log_error(*this, error);
        message_port_pub(status_port(), status_of(message, error.what()));
    }

    const pmt::pmt_t d_burst_port = pmt::mp("burst");
    ::dsc::Radio d_radio;
    const double d_frequency_hz;
    std::span<const gr_complex> d_pending;
    std::atomic<clock::time_point> d_receiving_until{clock::time_point::min()};
};

} // namespace

radio::sptr radio::make(const ::dsc::RadioSettings& settings)
{
    return gnuradio::make_block_sptr<radio_impl>(settings);
}

} // namespace gr::dsc
