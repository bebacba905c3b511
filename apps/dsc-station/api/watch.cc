// The routes that say how the watch is going, and those of the log.

#include "request.h"

#include <dsc/format/entry_format.h>

#include <fmt/core.h>

namespace dsc::api {
namespace {

constexpr std::int64_t max_log_page = 1000;

Json level_dbfs(const RadioThread::Status& status)
{
    return status.receiving && status.channel_power > 0
               ? Json(std::round(100 * std::log10(status.channel_power)) / 10)
               : Json();
}

void health(const Request& request)
{
    const bool watching = request.station.is_keeping_watch();
    request.respond({watching ? 200U : 503U, json_line({{"watching", watching}})});
}

void status(const Request& request)
{
    Station& station = request.station;
    Json radios = Json::array();
    for (const RadioThread& radio : station.radios()) {
        const RadioThread::Status state = radio.status();
        radios.push_back({{"name", radio.name()},
                          {"site", radio.site()},
                          {"frequency_hz", std::llround(radio.frequency_hz())},
                          {"receive", radio.receives()},
                          {"transmit", radio.may_transmit()},
                          {"working", state.receiving},
                          {"channel_busy", state.channel_busy},
                          {"level_dbfs", level_dbfs(state)}});
    }
    Json alarms = Json::array();
    for (const auto& alarm : station.alarms().standing())
        alarms.push_back(entry_json(alarm.second));
    request.answer({{"watching", station.is_keeping_watch()},
                    {"radios", radios},
                    {"alarms", alarms},
                    {"pending_orders", station.dispatcher().pending()},
                    {"unwritten_entries", station.journal().held()}});
}

/// Prometheus's text format, version 0.0.4.
class Metrics {
public:
    void begin(std::string_view name, std::string_view help)
    {
        m_name = fmt::format("dsc_{}", name);
        m_text += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", m_name, help,
                              name.ends_with("_total") ? "counter" : "gauge");
    }

    void add(auto value, std::string_view labels = "")
    {
        m_text += fmt::format("{}{} {}\n", m_name, labels, static_cast<double>(value));
    }

    void single(std::string_view name, std::string_view help, auto value)
    {
        begin(name, help);
        add(value);
    }

    void by_radio(const Radios& radios, std::string_view name, std::string_view help, auto member)
    {
        begin(name, help);
        // A site's name has no control characters, so JSON escapes it just as Prometheus does.
        for (const RadioThread& radio : radios)
            add(std::invoke(member, radio.status()),
                fmt::format("{{radio={},site={}}}", json_line(radio.name()),
                            json_line(radio.site())));
    }

    /// The server adds the last newline.
    std::string text() const { return m_text.substr(0, m_text.size() - 1); }

private:
    std::string m_name;
    std::string m_text;
};

void metrics(const Request& request)
{
    using Status = RadioThread::Status;
    Station& station = request.station;
    const Journal& journal = station.journal();
    const auto& incidents = journal.incidents().all();
    Metrics out;
    out.single("watching", "1 while /healthz succeeds.", station.is_keeping_watch());
    out.by_radio(station.radios(), "radio_up", "1 while it gives samples.", &Status::receiving);
    out.by_radio(station.radios(), "radio_channel_power", "In its channel; full scale is 1.",
                 &Status::channel_power);
    out.by_radio(station.radios(), "radio_overflows_total", "Losses of samples.",
                 &Status::overflows);
    out.by_radio(station.radios(), "radio_openings_total", "Times that it was opened.",
                 &Status::openings);
    out.begin("calls_heard_total", "Since the station started.");
    out.add(station.counters().verified_calls, R"({verified="true"})");
    out.add(station.counters().damaged_calls, R"({verified="false"})");
    out.single("incidents_open", "Incidents that nobody has closed.",
               std::ranges::count_if(incidents, [](const Incident& each) { return !each.closed; }));
    out.single("incidents_unanswered", "Incidents that wait for an answer.",
               std::ranges::count_if(incidents, &Incident::awaits_answer));
    out.single("calls_waiting", "Calls that ask us for an answer.",
               journal.exchanges().waiting().size());
    out.single("orders_pending", "Our calls that are queued or on air.",
               station.dispatcher().pending());
    out.single("equipment_alarms", "Alarms that stand.", station.alarms().standing().size());
    out.single("log_entries_total", "Entries in the log.", journal.logbook().last_number());
    out.single("log_entries_unwritten", "Entries that wait for the disk.", journal.held());
    request.respond({200, out.text(), "text/plain; version=0.0.4; charset=utf-8"});
}

void list_entries(const Request& request)
{
    const Journal& journal = request.station.journal();
    LogQuery query = log_query(request.parameters(), journal.logbook());
    query.limit = query.limit < 0 ? max_log_page : std::min(query.limit, max_log_page);
    Json entries = Json::array();
    journal.logbook().read(
        [&](const Entry& entry) { entries.push_back(entry_json(entry, journal.directory())); },
        query);
    request.answer({{"entries", entries}});
}

void add_note(const Request& request)
{
    const Json body = request.body({"operator", "text", "corrects"});
    Note note{operator_in(body), required_text(body, "text")};
    if (const auto name = text_in(body, "corrects")) {
        const Entry wrong = entry_named(*name, request.station.journal().logbook());
        note.corrects = wrong.id;
        note.for_incident = wrong.incident;
    }
    request.record({}, 0, note);
}

} // namespace

void add_watch_routes(Routes& routes)
{
    routes.insert(routes.end(), {{"GET", "/healthz", health},
                                 {"GET", "/metrics", metrics},
                                 {"GET", "/api/v1/status", status},
                                 {"GET", "/api/v1/log", list_entries},
                                 {"POST", "/api/v1/log/notes", add_note}});
}

} // namespace dsc::api
