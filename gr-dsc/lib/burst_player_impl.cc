// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/dsc/burst_player.h>

#include "status.h"
#include "streaming.h"
#include "symbols.h"

#include <deque>

namespace gr::dsc {
namespace {

constexpr std::size_t max_waiting_bursts = 1000;

template <typename Sample>
class burst_player_impl final : public burst_player<Sample> {
public:
    burst_player_impl() : gr::sync_block("dsc_burst_player", no_stream(), one_stream<Sample>())
    {
        this->message_port_register_in(symbol("burst"));
        this->set_msg_handler(symbol("burst"), [this](const pmt::pmt_t& burst) { queue(burst); });
    }

    int work(int noutput_items, gr_vector_const_void_star& /*inputs*/,
             gr_vector_void_star& outputs) override
    {
        while (d_pending.empty() && !d_waiting.empty()) {
            d_playing = d_waiting.front();
            d_waiting.pop_front();
            std::size_t bytes = 0;
            const void* first = pmt::uniform_vector_elements(d_playing, bytes);
            d_pending = {static_cast<const Sample*>(first), bytes / sizeof(Sample)};
        }
        if (!d_pending.empty())
            return hand_over(d_pending, outputs[0], noutput_items);
        std::fill_n(static_cast<Sample*>(outputs[0]), noutput_items, Sample());
        return noutput_items;
    }

private:
    void queue(const pmt::pmt_t& burst)
    {
        const bool is_audio = std::is_same_v<Sample, float>;
        if (!pmt::is_pdu(burst) ||
            !(is_audio ? pmt::is_f32vector(pmt::cdr(burst)) : pmt::is_c32vector(pmt::cdr(burst))))
            log_error(*this, std::invalid_argument("a burst must be a PDU of the output's type"));
        else if (d_waiting.size() == max_waiting_bursts)
            log_error(*this,
                      std::runtime_error("bursts come faster than they play: one is dropped"));
        else
            d_waiting.push_back(pmt::cdr(burst));
    }

    std::deque<pmt::pmt_t> d_waiting;
    pmt::pmt_t d_playing;
    std::span<const Sample> d_pending;
};

} // namespace

template <typename Sample>
typename burst_player<Sample>::sptr burst_player<Sample>::make()
{
    return gnuradio::make_block_sptr<burst_player_impl<Sample>>();
}

template class burst_player<gr_complex>;
template class burst_player<float>;

} // namespace gr::dsc
