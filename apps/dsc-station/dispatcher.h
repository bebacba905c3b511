#pragma once

#include "journal.h"
#include "radio_thread.h"

#include <dsc/station/channel_access.h>

#include <list>

namespace dsc {

using Radios = std::list<RadioThread>;

/// Carries orders from the log to the air, through one queue for each channel, and logs how each
/// went. An order lives only in memory, so nothing can go out after a crash.
class Dispatcher {
public:
    using OnResult = std::function<void(const Entry&)>;

    /// Logs the orders that an earlier run left unsettled, as of unknown result.
    Dispatcher(Journal& journal, Radios& radios, Post post);

    /// The radio to transmit through on \p frequency_hz: at \p wanted if that is given, and
    /// otherwise a working one, at \p preferred if it can be. \throws Refusal
    RadioThread& radio_for(double frequency_hz, const std::optional<std::string>& wanted,
                           const std::string& preferred) const;

    /// Logs \p order and queues it. \p on_result gets the entry that says how it went.
    /// \throws Refusal
    void send(RadioThread& radio, const CallOrdered& order, OnResult on_result);

    void poll();

    /// Takes no more orders, and gives up all but the distress calls that wait.
    void close();

    /// Orders that are waiting or on air.
    std::size_t pending() const { return m_orders.size(); }

    /// Whether \p call is what we are sending, or have just sent.
    bool is_echo(const HeardCall& call) const;

private:
    struct Order {
        EntryId id;
        CallOrdered details;
        RadioThread* radio;
        OnResult on_result;
        std::optional<Instant> overdue = {}; // set once it is on air
    };
    struct Recent {
        HeardSymbols symbols;
        Instant until;
    };

    bool is_busy(const RadioThread& transmitter) const;
    void put_on_air(std::int64_t ticket);
    void settle(std::int64_t ticket, const RadioThread::Result& result, bool unknown = false);

    Journal& m_journal;
    Radios& m_radios;
    Post m_post;
    std::map<double, ChannelAccess> m_channels;
    std::map<std::int64_t, Order> m_orders; // by the number of their entry
    std::map<std::int64_t, Recent> m_recent;
    bool m_closed = false;
};

} // namespace dsc
