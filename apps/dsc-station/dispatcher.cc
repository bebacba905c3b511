#include "dispatcher.h"

#include <dsc/station/procedures.h>

#include <fmt/core.h>

#include <algorithm>

namespace dsc {
namespace {

constexpr std::size_t max_pending = 100;

// A receiver reports a call well within this time, even through a network.
constexpr std::chrono::seconds echo_time{3};

} // namespace

Dispatcher::Dispatcher(Journal& journal, Radios& radios, Post post)
    : m_journal(journal), m_radios(radios), m_post(std::move(post))
{
    for (const Entry& order : journal.logbook().unsettled_orders())
        journal.record(order.site, order.frequency_hz,
                       CallFailed{order.id,
                                  "the station stopped before it knew whether this went out", true,
                                  order.incident});
}

RadioThread& Dispatcher::radio_for(double frequency_hz, const std::optional<std::string>& wanted,
                                   const std::string& preferred) const
{
    if (wanted && std::ranges::count(m_radios, *wanted, &RadioThread::site) == 0)
        throw Refusal(fmt::format("there is no site called {}", *wanted));
    const auto merit = [&](const RadioThread& radio) {
        return std::pair(radio.status().receiving, radio.site() == preferred);
    };
    RadioThread* chosen = nullptr;
    for (RadioThread& radio : m_radios)
        if (radio.may_transmit() && radio.frequency_hz() == frequency_hz &&
            radio.site() == wanted.value_or(radio.site()) &&
            (chosen == nullptr || merit(radio) > merit(*chosen)))
            chosen = &radio;
    if (chosen == nullptr)
        throw Refusal(fmt::format("no radio{} on {} has transmit = true in the configuration",
                                  wanted ? " at " + *wanted : "", frequency_name(frequency_hz)));
    return *chosen;
}

void Dispatcher::send(RadioThread& radio, const CallOrdered& order, OnResult on_result)
{
    const Priority priority = priority_of(order.call);
    if (m_closed)
        throw Refusal("the station is stopping");
    if (m_orders.size() >= (priority == Priority::distress ? 2 : 1) * max_pending)
        throw Refusal("too many calls are waiting to be sent");
    const Entry entry = m_journal.record(radio.site(), radio.frequency_hz(), order);
    m_orders.emplace(entry.number, Order{entry.id, order, &radio, std::move(on_result)});
    m_channels
        .try_emplace(radio.frequency_hz(), band_at(radio.frequency_hz()), std::random_device()())
        .first->second.add(entry.number, priority, Clock::now());
    poll();
}

/// By what the transmitter's own site hears.
bool Dispatcher::is_busy(const RadioThread& transmitter) const
{
    return std::ranges::any_of(m_radios, [&](const RadioThread& radio) {
        return radio.site() == transmitter.site() &&
               radio.frequency_hz() == transmitter.frequency_hz() && radio.status().channel_busy;
    });
}

void Dispatcher::poll()
{
    for (auto& channel : m_channels) {
        ChannelAccess& access = channel.second;
        const auto next = access.next();
        const auto decision = access.poll(Clock::now(), next && is_busy(*m_orders.at(*next).radio));
        if (decision && decision->send)
            put_on_air(decision->ticket);
        else if (decision)
            settle(decision->ticket, {"the channel stayed busy", {}});
    }
    const auto hung = std::ranges::find_if(m_orders, [](const auto& each) {
        return each.second.overdue && Clock::now() > *each.second.overdue;
    });
    if (hung != m_orders.end())
        settle(hung->first, {"the radio's driver hangs: check that the transmitter is off", {}},
               true);
    std::erase_if(m_recent, [](const auto& each) { return Clock::now() > each.second.until; });
}

void Dispatcher::put_on_air(std::int64_t ticket)
{
    Order& order = m_orders.at(ticket);
    order.overdue = Clock::now();
    if (!order.radio->status().receiving)
        return settle(ticket, {"the radio is not working", {}});
    order.overdue = order.radio->transmit(
        order.details.call, [this, post = m_post, ticket](const RadioThread::Result& result) {
            post([=, this] { settle(ticket, result); });
        });
    m_recent[ticket] = {as_heard(order.details.call.symbols), Instant::max()};
}

void Dispatcher::settle(std::int64_t ticket, const RadioThread::Result& result, bool unknown)
{
    const auto found = m_orders.extract(ticket);
    if (!found)
        return; // it was given up as hung
    const Order& order = found.mapped();
    const RadioThread& radio = *order.radio;
    if (order.overdue)
        m_channels.at(radio.frequency_hz()).finish();
    if (const auto recent = m_recent.find(ticket); recent != m_recent.end())
        recent->second.until = Clock::now() + echo_time;

    const auto& incident = order.details.for_incident;
    const Entry entry = m_journal.record(
        radio.site(), radio.frequency_hz(),
        result.error ? Event(CallFailed{order.id, *result.error, unknown, incident})
                     : Event(CallSent{order.id, order.details.call, incident}));
    if (result.deaf_s)
        m_journal.record(
            radio.site(), radio.frequency_hz(),
            EquipmentEvent{radio.name(), Condition::deaf, false,
                           fmt::format("deaf for {:.2f} s while transmitting", *result.deaf_s)});
    if (order.on_result)
        order.on_result(entry);
}

void Dispatcher::close()
{
    m_closed = true;
    for (auto& channel : m_channels)
        for (const std::int64_t ticket : channel.second.drop_all_but_distress())
            settle(ticket, {"the station was stopped", {}});
}

bool Dispatcher::is_echo(const HeardCall& call) const
{
    // A damaged call must agree wherever it was read, and mostly be read: hiding a real one is
    // worse.
    const auto read = std::ranges::count_if(call.symbols, &HeardSymbol::has_value);
    return 2 * read > std::ssize(call.symbols) &&
           std::ranges::any_of(m_recent, [&](const auto& each) {
               return std::ranges::equal(
                   call.symbols, each.second.symbols,
                   [](HeardSymbol heard, HeardSymbol sent) { return !heard || heard == sent; });
           });
}

} // namespace dsc
