#include "station.h"

#include "printout_file.h"

#include <dsc/format/entry_format.h>
#include <dsc/format/text_file.h>
#include <dsc/station/procedures.h>

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

namespace dsc {
namespace {

void announce(const Entry& entry, const Incident* incident)
{
    const Json json = entry_json(entry);
    std::string what = json.value("kind", json.value("text", json.value("reason", "")));
    if (json.contains("from"))
        what += " from " + json["from"].get<std::string>();
    if (json.contains("operator"))
        what = fmt::format("{} by {}", json["call"].value("kind", ""), json.value("operator", ""));
    if (!json.value("verified", true))
        what += ", unverified";
    spdlog::info("#{} {}: {} {}", entry.number, entry.site, key_of(entry.event), one_line(what));

    if (incident != nullptr && incident->alarm == entry.id)
        spdlog::critical("DISTRESS: {}", json_line(incident_json(*incident)));
}

} // namespace

Station::Station(const Config& config, DataFolder folder, Post post)
    : m_mmsi(config.mmsi),
      m_folder(std::move(folder)),
      m_post(std::move(post)),
      m_logbook(m_folder.logbook(), Logbook::Access::append)
{
    m_logbook.read([this](const Entry& entry) { m_incidents.apply(entry); });

    for (const RadioConfig& radio : config.radios) {
        const auto on_call = [this, radio](const HeardCall& call) {
            m_post([=, this] {
                log_or_report(radio.site, radio.settings.frequency_hz, CallHeard{call});
            });
        };
        const auto on_result = [this](std::int64_t ticket,
                                      const std::optional<std::string>& error) {
            m_post([=, this] { finish_order(ticket, error); });
        };
        m_sites.emplace_back(radio, on_call, on_result);
    }
}

void Station::start()
{
    for (Site& site : m_sites) {
        log(site.name(), site.frequency_hz(), EquipmentEvent{true, "watch begun"});
        site.start();
    }
}

void Station::stop(std::function<void()> on_stopped)
{
    m_on_stopped = std::move(on_stopped);
    stop_if_idle();
}

void Station::stop_if_idle()
{
    if (!m_on_stopped || !m_orders.empty())
        return;
    for (Site& site : m_sites)
        site.stop();
    // Posted, so that it comes after the last calls that the sites handed over.
    m_post([this] {
        for (const Site& site : m_sites)
            log_or_report(site.name(), site.frequency_hz(), EquipmentEvent{false, "watch ended"});
        m_on_stopped();
    });
}

Site& Station::transmitter_for(const Incident& incident, const std::optional<std::string>& wanted)
{
    if (wanted && std::ranges::count(m_sites, *wanted, &Site::name) == 0)
        throw Refusal(fmt::format("there is no site called {}", *wanted));
    Site* chosen = nullptr;
    for (Site& site : m_sites) {
        const bool able = site.may_transmit() && site.frequency_hz() == incident.frequency_hz &&
                          site.name() == wanted.value_or(site.name());
        if (able && (chosen == nullptr ||
                     (site.name() == incident.site && chosen->name() != incident.site)))
            chosen = &site;
    }
    if (chosen == nullptr)
        throw Refusal(fmt::format("no radio{} on {} has transmit = true in the configuration",
                                  wanted ? " at " + *wanted : "",
                                  frequency_name(incident.frequency_hz)));
    return *chosen;
}

void Station::transmit(Site& site, const CallSymbols& call, const std::string& operator_name,
                       std::function<void(const Entry&)> on_result)
{
    if (m_on_stopped)
        throw Refusal("the station is stopping");
    const Entry entry = log(site.name(), site.frequency_hz(), CallOrdered{operator_name, call});
    site.transmit(entry.number, call);
    m_orders[entry.number] = {entry.id, &site, call, std::move(on_result)};
}

void Station::finish_order(std::int64_t ticket, const std::optional<std::string>& error)
{
    const Order order = m_orders.extract(ticket).mapped();
    const Event result =
        error ? Event(CallFailed{order.id, *error}) : Event(CallSent{order.id, order.call});
    order.on_result(log_or_report(order.site->name(), order.site->frequency_hz(), result));
    stop_if_idle();
}

Entry Station::log(const std::string& site, double frequency_hz, const Event& event)
{
    // On disk first: nobody is shown anything that a restart would not show again.
    Entry entry = m_logbook.append(now(), site, frequency_hz, event);
    announce(entry, m_incidents.apply(entry));
    append_to_printout(m_folder.printouts(), entry);
    return entry;
}

/// For what has already happened on the air. The watch goes on, and the diagnostics keep the entry.
Entry Station::log_or_report(const std::string& site, double frequency_hz, const Event& event)
try {
    return log(site, frequency_hz, event);
} catch (const std::exception& error) {
    const EntryId none;
    Entry entry{0, none, now(), site, frequency_hz, event};
    spdlog::critical("NOT LOGGED ({}): {}", error.what(), json_line(entry_json(entry)));
    return entry;
}

} // namespace dsc
