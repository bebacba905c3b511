// SPDX-License-Identifier: GPL-3.0-or-later
// The page with which the watch is handed over, and its signing.

#include "incident_views.h"
#include "request.h"

#include <dsc/format/entry_format.h>
#include <dsc/format/incident_format.h>
#include <dsc/format/operation_format.h>
#include <dsc/format/text_file.h>
#include <dsc/station/procedures.h>

#include <fmt/format.h>

namespace dsc::api {
namespace {

// The page is one entry of the log, which must fit a message of the network.
constexpr std::size_t max_page_bytes = 200'000;

// Far more than are ever in force.
constexpr std::int64_t most_navtex_read = 1000;

/// A heading line, and any lines of detail.
using Item = std::vector<std::string>;

struct Section {
    std::string title;
    std::vector<Item> items;
};

std::string utc_of(const Json& time)
{
    return time_of_day(parse_time(time.get<std::string>())) + " UTC";
}

Item incident_item(const Json& incident)
{
    const auto text_of = [&](const char* key) {
        return incident.at(key).is_string() ? incident.value(key, "") : "unknown";
    };
    Item item = {fmt::format("{}{}: {}, {}", incident.at("covert") == true ? "COVERT, " : "",
                             title_of(incident), in_words(text_of("nature")),
                             incident.at("awaits_answer") == true ? "WAITS FOR AN ANSWER"
                                                                  : text_of("state")),
                 fmt::format("Opened {}, {} phase, position {}", utc_of(incident.at("opened")),
                             text_of("phase"), text_of("full_position"))};
    for (const Json& other : incident.at("other_positions"))
        item.push_back(other_position_text(other));
    if (const std::string persons = persons_text(incident); !persons.empty())
        item.push_back("Persons: " + persons);
    for (const Json& responder : incident.at("responders"))
        if (responder.at("state") != "released")
            item.push_back(
                (responder.at("coordinator") == true ? "On-scene co-ordinator: " : "Responder: ") +
                responder_text(responder));
    if (const Json& notes = incident.at("latest_notes"); !notes.empty())
        item.push_back(fmt::format("Last note, {}: {:.300}", utc_of(notes.back().at("time")),
                                   notes.back().value("text", "")));
    if (const Json& due = incident.at("sitrep_due"); due.is_string())
        item.push_back(fmt::format("SITREP {} {} {}", incident.value("sitreps", 0) + 1,
                                   due <= iso_time(now()) ? "IS DUE since" : "is due at",
                                   utc_of(due)));
    return item;
}

Section open_incidents(const Station& station)
{
    Section section{"Open incidents", {}};
    for (const Json& incident : open_incidents_json(station))
        section.items.push_back(incident_item(incident));
    return section;
}

Section waiting_calls(const Journal& journal)
{
    Section section{"Calls that wait for an answer", {}};
    for (const Exchange& exchange : journal.exchanges().waiting()) {
        const Json call = entry_json(exchange.entry, journal.directory());
        const std::string kind = in_words(call.value("kind", ""));
        const Json casualty = call.value("casualty", Json());
        section.items.push_back(
            {fmt::format("{}, {}{} call from {}{}", utc_of(call.at("time")),
                         kind.starts_with("distress") ? "" : call.value("category", "") + ' ', kind,
                         trimmed(call.value("from", "") + ' ' + call.value("from_name", "")),
                         casualty.is_string() ? " for " + casualty.get<std::string>() : "")});
    }
    return section;
}

void add_navtex(const Journal& journal, Section& section)
{
    std::set<EntryId> cancelled;
    journal.read_latest(NavtexCancelled::key, most_navtex_read, [&](const Entry& entry) {
        if (const auto* event = std::get_if<NavtexCancelled>(&entry.event))
            cancelled.insert(event->approval);
    });
    journal.read_latest(NavtexApproved::key, most_navtex_read, [&](const Entry& entry) {
        if (const auto* message = std::get_if<NavtexApproved>(&entry.event);
            message != nullptr && message->until > now() && !cancelled.contains(entry.id))
            section.items.push_back(
                {fmt::format("NAVTEX {} from {}, in each slot until {}", message->message_id,
                             entry.site, printed_time(message->until)),
                 fmt::format("{:.100}", message->text.substr(0, message->text.find('\n')))});
    });
}

Section broadcasts_due(const Station& station)
{
    Section section{"Broadcasts due", {}};
    for (const Broadcasts::Broadcast& broadcast : station.broadcaster().current()) {
        const BroadcastApproved& details = broadcast.details();
        Item item = {
            fmt::format("{} on {}, {}", details.subject, details.channel, schedule_text(details))};
        for (const std::string& site : details.sites)
            if (const auto due = broadcast.due_at(site))
                item.push_back(fmt::format("From {} at {}", site, printed_time(*due)));
        section.items.push_back(item);
    }
    add_navtex(station.journal(), section);
    return section;
}

Section faulty_equipment(const Station& station)
{
    Section section{"Faulty equipment", {}};
    for (const auto& [key, entry] : station.alarm_board().standing())
        section.items.push_back({fmt::format(
            "{}{}: {}, since {}", key.first, entry.site.empty() ? "" : " at " + entry.site,
            std::get<EquipmentEvent>(entry.event).text, printed_time(entry.time))});
    // Another station's alarms stand on its own board.
    for (const auto& [owner, watch] : station.every_watch())
        if (owner != station.config().name && (!watch.working || !watch.faults.empty()))
            section.items.push_back({fmt::format(
                "{} on {}: {}", watch.site, frequency_name(watch.frequency_hz),
                watch.faults.empty() ? "not working"
                                     : fmt::to_string(fmt::join(watch.faults, ", ")))});
    return section;
}

std::vector<Section> page_of(const Station& station)
{
    return {open_incidents(station), waiting_calls(station.journal()), broadcasts_due(station),
            faulty_equipment(station)};
}

std::string text_of(const std::vector<Section>& page)
{
    std::string text;
    for (const auto& [title, items] : page) {
        text +=
            fmt::format("{}: {}\n", title, items.empty() ? "none" : std::to_string(items.size()));
        const std::size_t full = text.size() + max_page_bytes / page.size();
        for (const Item& item : items) {
            if (text.size() > full) {
                text += "  The rest do not fit the page.\n";
                break;
            }
            for (const std::string& line : item)
                text += (&line == &item.front() ? "  " : "    ") + one_line(line) + '\n';
        }
    }
    return text;
}

/// It changes with what on the page calls for an operator, and not with a ship's range or a repeat.
std::string revision_of(const Station& station)
{
    const Journal& journal = station.journal();
    std::string matters = text_of({faulty_equipment(station)});
    for (const Incident& incident : journal.incidents().all())
        matters += incident.closed ? "" : incident.alarm.text();
    for (const Exchange& exchange : journal.exchanges().waiting())
        matters += fmt::to_string(fmt::join(exchange.call.symbols, " "));
    return fmt::format("{:x}", std::hash<std::string>()(matters));
}

void show_page(const Request& request)
{
    const Journal& journal = request.station.journal();
    const std::vector<Section> page = page_of(request.station);
    Json sections = Json::array();
    for (const auto& [title, items] : page)
        sections.push_back({{"title", title}, {"items", items}});
    Json last;
    journal.read_latest(WatchHandedOver::key, 1, [&](const Entry& entry) {
        if (const auto* handover = std::get_if<WatchHandedOver>(&entry.event);
            handover != nullptr && entry.station == request.station.config().name)
            last = {{"time", iso_time(entry.time)},
                    {"operator", handover->operator_name},
                    {"text", handover->text}};
    });
    request.answer({{"time", iso_time(now())},
                    {"revision", revision_of(request.station)},
                    {"sections", sections},
                    {"page", text_of(page)},
                    {"last", last}});
}

void sign(const Request& request)
{
    const Json body = request.body({"operator", "relieved", "text", "revision"});
    if (const auto read = text_in(body, "revision"); read && read != revision_of(request.station))
        throw Refusal(
            "the alerts, calls or faults have changed since the page was read: read it again");
    request.record(
        {}, 0,
        WatchHandedOver{request.operator_in(body), text_in(body, "relieved").value_or(""),
                        text_of(page_of(request.station)), text_in(body, "text").value_or("")});
}

} // namespace

void add_handover_routes(Routes& routes)
{
    routes.insert(routes.end(),
                  {{"GET", "/api/v1/handover", show_page}, {"POST", "/api/v1/handover", sign}});
}

} // namespace dsc::api
