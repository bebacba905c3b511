// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/radio.h>

#include "status.h"
#include "streaming.h"
#include "symbols.h"

#include <boost/thread/thread.hpp>

#include <thread>

namespace gr::dsc {
namespace {

using namespace std::chrono_literals;
using ::dsc::RadioReader;
using clock = RadioReader::Clock;

// Longer than a burst keeps a half-duplex radio deaf.
constexpr auto longest_silence = 3s;

// How often a wait for samples looks whether the flowgraph is being stopped.
constexpr auto look_period = 50ms;

// With GNU Radio's usual 8192 items, every block behind would be woken every few milliseconds.
constexpr double buffer_s = 0.06;

class radio_impl final : public radio {
public:
    explicit radio_impl(std::shared_ptr<RadioReader> reader)
        : gr::sync_block("dsc_radio", no_stream(),
                         gr::io_signature::make(0, 1, sizeof(gr_complex))),
          d_reader(std::move(reader)),
          d_tuning(d_reader->tuning())
    {
        set_min_output_buffer(0, items_for(buffer_s, d_tuning.rate_hz));
        message_port_register_in(d_burst_port);
        message_port_register_out(status_port());
        set_msg_handler(d_burst_port, [this](const pmt::pmt_t& burst) { transmit(burst); });
    }

    double rate_hz() const override { return d_tuning.rate_hz; }

    double channel_offset_hz() const override
    {
        return d_reader->settings().frequency_hz - d_tuning.centre_hz;
    }

    bool is_receiving() const override
    {
        const auto last_signal = d_reader->health().last_signal;
        return last_signal && clock::now() < *last_signal + longest_silence;
    }

    bool start() override
    {
        d_reader->set_receiving(detail()->noutputs() != 0);
        return true;
    }

    int work(int noutput_items, gr_vector_const_void_star& /*inputs*/,
             gr_vector_void_star& outputs) override
    {
        // The scheduler sleeps for 250 ms if a source gives nothing, unless a message has come.
        while (d_pending.empty() && (d_pending = d_reader->read(look_period)).empty()) {
            if (d_reader->is_drained() || detail()->output(0)->done())
                return WORK_DONE;
            boost::this_thread::interruption_point();
            if (!empty_handled_p())
                return 0;
        }
        return hand_over(d_pending, outputs[0], noutput_items);
    }

    bool stop() override
    {
        d_reader->set_receiving(false);
        // Left in a queue, these would go out whenever the flowgraph next started.
        const std::string reason = "the radio was stopped";
        d_reader->cancel_waiting(reason);
        while (const pmt::pmt_t burst = delete_head_nowait(d_burst_port))
            message_port_pub(status_port(), status_of(burst, reason));
        while (clock::now() < d_reader->health().on_air_until.value_or(clock::time_point::min()))
            std::this_thread::sleep_for(look_period);
        return true;
    }

private:
    void transmit(const pmt::pmt_t& burst)
    {
        // The reader's thread may outlive the block.
        const auto report = [weak = weak_from_this(), burst](const RadioReader::Result& result) {
            if (const auto block = weak.lock()) {
                if (result.error)
                    log_error(*block, std::runtime_error(*result.error));
                block->message_port_pub(status_port(), status_of(burst, result.error));
            }
        };
        if (!pmt::is_pdu(burst) || !pmt::is_c32vector(pmt::cdr(burst)))
            return report({"a burst must be a PDU of complex samples", {}});
        const auto render = [samples = pmt::cdr(burst)](std::size_t first,
                                                        std::span<gr_complex> part) {
            std::size_t count = 0;
            std::copy_n(pmt::c32vector_elements(samples, count) + first, part.size(), part.begin());
        };
        d_reader->transmit(
            {d_reader->settings().frequency_hz, pmt::length(pmt::cdr(burst)), render, report});
    }

    const pmt::pmt_t d_burst_port = symbol("burst");
    const std::shared_ptr<RadioReader> d_reader;
    const ::dsc::RadioTuning d_tuning;
    std::span<const gr_complex> d_pending;
};

} // namespace

radio::sptr radio::make(const ::dsc::RadioSettings& settings)
{
    auto reader = std::make_shared<RadioReader>(settings);
    reader->wait_until_open();
    return make(std::move(reader));
}

radio::sptr radio::make(std::shared_ptr<RadioReader> reader)
{
    return gnuradio::make_block_sptr<radio_impl>(std::move(reader));
}

} // namespace gr::dsc
