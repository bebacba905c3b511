#include "journal.h"

#include <dsc/format/entry_format.h>

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include <map>

namespace dsc {
namespace {

// Far more than a day brings. It bounds the time to start.
constexpr std::int64_t most_replayed = 20'000;

} // namespace

Journal::Journal(const Config& config, const DataFolder& folder)
    : m_directory(directory_of(config)),
      m_logbook(folder.logbook(), Logbook::Access::append),
      m_exchanges(config.mmsi),
      m_printout(folder.printouts(), config.printer)
{
    replay(config.mmsi);
}

void Journal::replay(const Mmsi& station)
{
    for (const EntryId& id : m_logbook.incidents(now() - Incidents::afterlife))
        m_logbook.read([&](const Entry& entry) { m_incidents.apply(entry); }, {.incident = id});

    std::map<std::int64_t, Entry> ours;
    for (const std::string& mmsi :
         {station.text(), station.text().substr(0, 5) + "0000", std::string("009990000")})
        m_logbook.read([&](const Entry& entry) { ours.emplace(entry.number, entry); },
                       {.after = m_logbook.last_number() - most_replayed, .mmsi = mmsi});
    for (const auto& [number, entry] : ours)
        if (entry.time > now() - Exchanges::memory)
            m_exchanges.apply(entry);
}

Entry Journal::record(const std::string& site, double frequency_hz, const Event& event)
{
    Entry entry = m_logbook.stamp(now(), site, frequency_hz, event);
    const Incident* incident = m_incidents.apply(entry);
    entry.incident = incident != nullptr ? incident->id : incident_named_by(event);
    m_exchanges.apply(entry);

    m_held.push_back(entry);
    if (!m_fault)
        write_held();
    announce(entry, incident);
    return entry;
}

void Journal::write_held()
try {
    if (!m_held.empty())
        m_logbook.append(m_held);
    m_held = {};
    m_fault.reset();
} catch (const std::exception& error) {
    m_fault = error.what();
}

void Journal::announce(const Entry& entry, const Incident* incident)
{
    const auto* equipment = std::get_if<EquipmentEvent>(&entry.event);
    const bool is_alarm = (equipment != nullptr && equipment->alarm) ||
                          std::holds_alternative<Escalated>(entry.event);
    spdlog::log(is_alarm ? spdlog::level::critical : spdlog::level::info, "#{}{}: {}", entry.number,
                entry.site.empty() ? "" : ' ' + entry.site, summary_of(entry.event));
    if (m_fault)
        spdlog::critical("NOT YET LOGGED ({}): {}", *m_fault, json_line(entry_json(entry)));
    if (incident != nullptr && incident->alarm == entry.id)
        spdlog::critical("DISTRESS: {}", json_line(incident_json(*incident, m_directory)));
    m_printout.add(entry, print_entry(entry, m_directory));
}

void Journal::forget_old(Time time)
{
    // A closed incident is read back from the logbook, which must have it first.
    if (m_held.empty())
        m_incidents.forget_closed(time - Incidents::afterlife);
    m_exchanges.forget(time - Exchanges::memory);
}

} // namespace dsc
