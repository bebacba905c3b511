#include "outputs.h"

#include "../subprocess.h"
#include "destination.h"

#include <dsc/format/entry_format.h>
#include <dsc/format/incident_format.h>
#include <dsc/format/nmea.h>
#include <dsc/format/yadd.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <atomic>

namespace dsc {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_waiting = 10'000;
constexpr auto maintenance_period = 250ms;

// A pager that fails after it has paged should not do so every second.
constexpr auto paging_retry = 5s;

class Command final : public Destination {
public:
    explicit Command(std::vector<std::string> command) : m_command(std::move(command)) {}

    void deliver(const std::string& /*topic*/, const std::string& text) override
    {
        run_with(m_command, text);
    }

private:
    std::vector<std::string> m_command;
};

std::shared_ptr<Destination> destination_of(const OutputConfig& config)
{
    switch (config.kind) {
    case OutputKind::mqtt:
        return make_mqtt_destination(config);
    case OutputKind::webhook:
        return make_webhook_destination(config);
    case OutputKind::command:
        return std::make_shared<Command>(config.command);
    default:
        return make_socket_destination(config);
    }
}

bool is_pager(OutputKind kind)
{
    return kind == OutputKind::webhook || kind == OutputKind::command;
}

} // namespace

class Outputs::Output {
public:
    Output(const OutputConfig& settings, std::size_t number)
        : config(settings),
          m_name(fmt::format("output {} ({})", number, key_of(config.kind))),
          m_destination(destination_of(config)),
          m_spooler(max_waiting, is_pager(config.kind) ? paging_retry : 1s)
    {
    }

    void add(const std::string& topic, const std::string& text)
    {
        if (text.empty())
            return;
        const bool taken = m_spooler.add([=, destination = m_destination, delivered = m_delivered] {
            destination->deliver(topic, text);
            ++*delivered;
        });
        ++(taken ? m_taken : m_dropped);
    }

    void maintain()
    {
        if (!m_spooler.fault() && m_spooler.is_settled())
            m_spooler.add([destination = m_destination] { destination->maintain(); });
    }

    FeedState state() const
    {
        const std::uint64_t delivered = *m_delivered;
        return {m_name, m_spooler.fault(), delivered, m_taken - delivered, m_dropped};
    }

    const OutputConfig config;

private:
    std::string m_name;
    std::shared_ptr<Destination> m_destination;
    std::shared_ptr<std::atomic<std::uint64_t>> m_delivered =
        std::make_shared<std::atomic<std::uint64_t>>();
    std::uint64_t m_taken = 0;
    std::uint64_t m_dropped = 0;
    Spooler m_spooler;
};

Outputs::Outputs(const Config& config, Journal& journal)
    : m_journal(journal), m_station(config.name)
{
    for (const OutputConfig& output : config.outputs)
        m_outputs.push_back(std::make_unique<Output>(output, m_outputs.size() + 1));
    if (!m_outputs.empty())
        journal.listen([this](const Entry& entry) { pass_on(entry); });
    // After a restart only a distress that still waits is worth paging anyone for again.
    for (const Alarm& alarm : journal.alarms().sounding())
        if (alarm.sound != Sound::distress)
            m_paged.emplace(alarm.entry.id, alarm.sound);
}

Outputs::~Outputs() = default;

void Outputs::pass_on(const Entry& entry)
{
    // These formats have no time, so they carry a call only while it is news, and only once.
    std::optional<HeardCall> call;
    if (const auto* heard = std::get_if<CallHeard>(&entry.event); heard != nullptr && !heard->own) {
        const Collator::Result collated = m_calls.add(entry);
        const Incident* incident = m_journal.incidents().containing(entry.id);
        const bool is_stale = entry.late && now() > entry.time + Alarms::stale_after;
        if (collated.is_newly_verified() &&
            (!entry.late || (incident != nullptr && !incident->closed && !is_stale)))
            call = collated.call.best;
    }
    for (const auto& output : m_outputs) {
        const OutputKind kind = output->config.kind;
        if (kind == OutputKind::nmea && call)
            output->add({}, nmea_sentences(*call));
        if (kind == OutputKind::yaddnet && call)
            output->add({}, yadd_datagram(*call,
                                          output->config.receiver.empty() ? entry.site
                                                                          : output->config.receiver,
                                          entry.frequency_hz));
        if ((kind == OutputKind::json || kind == OutputKind::mqtt) &&
            !std::holds_alternative<AccessEvent>(entry.event))
            output->add(std::string(key_of(entry.event)),
                        json_line(entry_json(entry, m_journal.directory())) + '\n');
    }
}

void Outputs::page(const Alarm& alarm)
{
    const Directory& directory = m_journal.directory();
    const Incident* incident = m_journal.incidents().containing(alarm.entry.id);
    const auto first = incident != nullptr ? m_journal.logbook().find(incident->id) : std::nullopt;
    const std::string text =
        fmt::format("{}{}: {}: {}{}", first.value_or(alarm.entry).exercise ? "EXERCISE " : "",
                    m_station, key_of(alarm.sound), alarm.entry.late ? "LATE: " : "",
                    incident != nullptr ? fmt::format("{} ({})", summary_of(*incident, directory),
                                                      summary_of(alarm.entry.event))
                                        : summary_of(alarm.entry.event));
    const std::string message =
        json_line(
            {{"text", text},
             {"alarm", key_of(alarm.sound)},
             {"station", m_station},
             {"entry", entry_json(alarm.entry, directory)},
             {"incident", incident != nullptr ? incident_json(*incident, directory) : Json()}}) +
        '\n';
    for (const auto& output : m_outputs)
        if (is_pager(output->config.kind) || output->config.kind == OutputKind::mqtt)
            output->add("alarm", message);
}

void Outputs::tick()
{
    if (m_outputs.empty())
        return;
    std::set<std::pair<EntryId, Sound>> sounding;
    for (const Alarm& alarm : m_journal.alarms().sounding()) {
        const bool pages = alarm.sound == Sound::distress || alarm.sound == Sound::urgency ||
                           alarm.sound == Sound::equipment;
        if (pages && !m_paged.contains(*sounding.emplace(alarm.entry.id, alarm.sound).first))
            page(alarm);
    }
    m_paged = std::move(sounding);

    if (Clock::now() < m_next_maintenance)
        return;
    m_next_maintenance = Clock::now() + maintenance_period;
    for (const auto& output : m_outputs)
        output->maintain();
}

std::vector<FeedState> Outputs::states() const
{
    std::vector<FeedState> all;
    for (const auto& output : m_outputs)
        all.push_back(output->state());
    return all;
}

} // namespace dsc
