// SPDX-License-Identifier: GPL-3.0-or-later
// Fills a SITREP from the log.

#include <dsc/format/sitrep.h>

#include <dsc/format/field_text.h>
#include <dsc/format/operation_format.h>
#include <dsc/format/printout.h>
#include <dsc/format/text_file.h>
#include <dsc/protocol/call.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace dsc {
namespace {

using Lines = std::vector<std::string>;

// Of a longer list, the first half and the last half are given.
constexpr std::size_t most_lines = 40;
constexpr std::size_t longest_note = 500;

std::string joined(Lines parts, std::string_view separator = ", ")
{
    std::erase(parts, "");
    return fmt::to_string(fmt::join(parts, separator));
}

std::string listed(Lines lines)
{
    if (lines.size() > most_lines) {
        const std::string gap = fmt::format("({} more in the log)", lines.size() - most_lines);
        lines.insert(lines.erase(lines.begin() + most_lines / 2, lines.end() - most_lines / 2),
                     gap);
    }
    return joined(lines, "\n");
}

/// The value of \p key between \p before and \p after, or nothing if there is no such text.
std::string told(const Json& object, const char* key, const std::string& before = "",
                 const std::string& after = "")
{
    const Json value = object.is_object() ? object.value(key, Json()) : Json();
    return value.is_string() ? before + value.get<std::string>() + after : "";
}

/// "271235 UTC"
std::string day_and_time(Time time)
{
    return date_time_group(time).substr(0, std::size("271235 UT"));
}

std::string identity_of(const Json& incident)
{
    if (incident.at("mmsi").is_null() && incident.at("hex_id").is_null())
        return joined({told(incident, "name"), told(incident, "remark")});
    return joined({told(incident, "name"), told(incident, "call_sign", "call sign "),
                   told(incident, "mmsi", "MMSI "), told(incident, "hex_id", "beacon "),
                   told(incident, "country_name", "flag ")});
}

std::string position_of(const Json& incident)
{
    Lines lines;
    if (const Json& metres = incident.at("accuracy_m"); incident.at("full_position").is_string())
        lines = {joined({told(incident, "full_position"), told(incident, "utc", "at ", " UTC"),
                         metres.is_number() ? accuracy_text(metres) : "",
                         told(incident.value("relative", Json()), "text")})};
    else if (const Json last = incident.value("/ais/last"_json_pointer, Json()); !last.is_null())
        lines = {
            fmt::format("Not given by the casualty. By AIS {} at {}",
                        position_text(Coordinates{last["latitude_deg"], last["longitude_deg"]}),
                        day_and_time(parse_time(told(last, "reported"))))};
    for (const Json& other : incident.at("other_positions"))
        lines.push_back(other_position_text(other));
    return joined(lines, "\n");
}

std::string how_it_came(const Json& incident)
{
    if (incident.at("source") != "dsc" || incident.at("frequency_hz") == 0)
        return "report by " + upper_case(told(incident, "source"));
    const char* kind = incident.at("alerts") != 0         ? "DSC distress alert"
                       : incident.at("relays_heard") != 0 ? "DSC distress relay"
                                                          : "DSC distress call";
    return fmt::format("{} on {}", kind, frequency_name(incident.at("frequency_hz")));
}

std::string situation_of(const Json& incident)
{
    return joined(
        {joined({in_words(told(incident, "nature")), how_it_came(incident),
                 date_time_group(parse_time(told(incident, "opened"))),
                 told(incident, "phase", "", " phase")}),
         in_words(told(incident, "later_nature", "A later call says ")),
         incident.at("state") == "cancelled" ? "CANCELLED BY THE CASUALTY" : "",
         incident.at("verified") == true ? "" : "UNVERIFIED: the call was damaged",
         incident.at("covert") == true ? "COVERT SHIP SECURITY ALERT: DO NOT CALL THE SHIP" : ""},
        "\n");
}

/// Empty for an entry that is no action.
struct Action {
    std::string operator()(const CallSent& sent) const
    {
        return fmt::format("DSC {} sent", in_words(key_of(kind_of(parse(sent.call)))));
    }
    std::string operator()(const CallHeard& heard) const
    {
        const auto symbols = heard.call.verified_symbols();
        if (heard.own || !symbols)
            return "";
        const Call call = parse(*symbols);
        if (const auto* ack = std::get_if<DistressAck>(&call))
            return "acknowledged by " + ack->from.text();
        if (const auto* relay = std::get_if<DistressRelay>(&call))
            return "relayed by " + relay->from.text();
        return "";
    }
    std::string operator()(const SpeechBegun& /*begun*/) const { return "spoken by radio"; }
    std::string operator()(const NavtexEnded& ended) const
    {
        return ended.reason ? "" : fmt::format("NAVTEX {} sent", ended.message_id);
    }
    std::string operator()(const ResponderSet& set) const
    {
        return fmt::format("{} {}", set.name, in_words(key_of(set.state)));
    }
    std::string operator()(const PhaseSet& set) const
    {
        return fmt::format("{} phase declared", key_of(set.phase));
    }
    std::string operator()(const LeadSet& set) const { return set.centre + " takes the lead"; }
    std::string operator()(const auto& /*other*/) const { return ""; }
};

/// Each stands once, with the time at which it was first done.
std::string actions_in(std::span<const Entry> timeline)
{
    Lines seen;
    Lines lines;
    for (const Entry& entry : timeline)
        if (const std::string action = std::visit(Action(), entry.event);
            !action.empty() && std::ranges::count(seen, action) == 0)
            lines.push_back(day_and_time(entry.time) + ' ' + seen.emplace_back(action));
    return listed(lines);
}

std::string instructions_of(const Json& incident)
{
    Lines lines = {told(incident, "coordinator", "On-scene co-ordinator: ")};
    for (const Json& responder : incident.at("responders"))
        if (responder.at("state") != "released")
            lines.push_back(responder_text(responder));
    return joined(lines, "\n");
}

/// Empty if it is in another form, as a later release may write.
std::optional<Sitrep> sitrep_in(const Entry& entry)
try {
    const auto* approved = std::get_if<SitrepApproved>(&entry.event);
    return approved != nullptr ? std::optional(Sitrep::parse(approved->text)) : std::nullopt;
} catch (const std::invalid_argument&) {
    return std::nullopt;
}

/// The start of the minute in which it was drafted, if that was within a day of its approval.
Time drafting_of(const Sitrep& sitrep, Time approved)
{
    using namespace std::chrono;
    Time minute = floor<minutes>(approved);
    while (minute > approved - days(1) && date_time_group(minute) != sitrep.date_time)
        minute -= minutes(1);
    return minute;
}

struct Remark {
    const Entry* entry;
    std::string line;
};

/// A remark is done with once a SITREP has it, or its writer had it in the draft and left it out.
void drop_reported(std::vector<Remark>& remarks, const Entry& approval, const Sitrep& sitrep,
                   bool is_merged)
{
    const auto item = sitrep.items.find("additional");
    if (item == sitrep.items.end())
        return;
    const Time drafted = drafting_of(sitrep, approval.time);
    std::erase_if(remarks, [&](const Remark& remark) {
        const std::string start = trimmed(remark.line.substr(0, remark.line.find('\n')));
        return item->second.find(start) != std::string::npos ||
               (remark.entry->time < drafted &&
                (is_merged || remark.entry->incident == approval.incident));
    });
}

/// The remarks that no SITREP has told of, and how it ended.
std::string additions_in(std::span<const Entry> timeline)
{
    std::vector<Remark> remarks;
    std::string ending;
    bool is_merged = false;
    for (const Entry& entry : timeline) {
        std::string text;
        is_merged |= std::holds_alternative<IncidentMerged>(entry.event);
        if (const auto sitrep = sitrep_in(entry))
            drop_reported(remarks, entry, *sitrep, is_merged);
        else if (const auto* note = std::get_if<Note>(&entry.event))
            text = (note->corrects ? "Correction: " : "") + note->text;
        else if (const auto* opened = std::get_if<IncidentOpened>(&entry.event))
            text = opened->text;
        else if (const auto* closed = std::get_if<IncidentClosed>(&entry.event))
            ending = joined({"Operation ended " + date_time_group(entry.time),
                             "outcome: " + in_words(key_of(closed->outcome)), closed->text});
        if (!text.empty())
            remarks.push_back(
                {&entry, fmt::format("{} {:.{}}", day_and_time(entry.time), text, longest_note)});
    }
    Lines lines;
    std::ranges::transform(remarks, std::back_inserter(lines), &Remark::line);
    return joined({listed(lines), ending}, "\n");
}

Importance priority_of(const Json& incident)
{
    if (incident.at("state") == "closed")
        return Importance::routine;
    return incident.at("phase") == "distress" ? Importance::distress : Importance::urgency;
}

} // namespace

Sitrep draft_sitrep(const Json& incident, std::span<const Entry> timeline,
                    const std::string& centre, Time now)
{
    Sitrep next{.is_exercise = std::ranges::any_of(timeline, &Entry::exercise),
                .priority = priority_of(incident),
                .date_time = date_time_group(now),
                .from = centre,
                .to = {},
                .number = incident.at("sitreps").get<int>() + 1,
                .is_final = incident.at("state") == "closed",
                .incident = incident.at("id"),
                .items = {}};
    for (const Entry& entry : timeline)
        if (const auto earlier = sitrep_in(entry)) {
            next.to = earlier->to;
            for (const auto& [key, text] : earlier->items)
                next.items[key] = text;
        }

    const std::string lead = told(incident, "lead");
    const std::map<std::string, std::string> logged = {
        {"identity", identity_of(incident)},         {"position", position_of(incident)},
        {"situation", situation_of(incident)},       {"persons", persons_text(incident)},
        {"rcc", lead.empty() ? centre : lead},       {"actions", actions_in(timeline)},
        {"instructions", instructions_of(incident)}, {"additional", additions_in(timeline)}};
    for (const auto& [key, text] : logged)
        next.items[key] = text;
    return next;
}

} // namespace dsc
