// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "streaming.h"
#include "symbols.h"
#include "takes.h"

#include <dsc/service/message.h>

#include <nlohmann/json.hpp>

#include <utility>

namespace gr::dsc {

/// Runs the receiver of a service, and gives what it hears as JSON on the port `messages`.
template <typename Sample>
class service_block : public receiver_block<Sample> {
protected:
    service_block(const ::dsc::Service& service, ::dsc::WatchedChannel channel)
        : d_service(service), d_channel(std::move(channel)), d_receiver(service.receiver(d_channel))
    {
        this->message_port_register_out(d_port);
    }

    /// For a signal that no watch has tuned to.
    service_block(const ::dsc::Service& service, double rate_hz)
        : service_block(service,
                        ::dsc::WatchedChannel{.frequency_hz = service.usual_frequency_hz.value(),
                                              .rate_hz = rate_hz,
                                              .is_audio = std::is_same_v<Sample, float>,
                                              .is_live = true,
                                              .is_tuned = false})
    {
    }

private:
    void receive(std::span<const Sample> samples) override
    {
        ::dsc::Findings findings;
        d_receiver->receive(std::vector<gr_complex>(samples.begin(), samples.end()), findings);
        publish(findings);
    }

    void flush() override
    {
        ::dsc::Findings findings;
        std::exchange(d_receiver, d_service.receiver(d_channel))->finish(findings);
        publish(findings);
    }

    void publish(const ::dsc::Findings& findings)
    {
        for (const ::dsc::Message& message : findings.messages)
            this->message_port_pub(
                d_port, to_pdu(::dsc::json_line(labelled(d_service, message, std::nullopt)),
                               pmt::make_dict()));
    }

    const pmt::pmt_t d_port = symbol("messages");
    const ::dsc::Service& d_service;
    const ::dsc::WatchedChannel d_channel;
    std::unique_ptr<::dsc::ServiceReceiver> d_receiver;
};

} // namespace gr::dsc
