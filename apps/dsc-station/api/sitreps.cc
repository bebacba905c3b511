// SPDX-License-Identifier: GPL-3.0-or-later
// The routes with which a SITREP is drafted and approved.

#include "incident_views.h"
#include "named_incident.h"

#include <dsc/format/sitrep.h>
#include <dsc/station/procedures.h>

#include <fmt/core.h>

namespace dsc::api {
namespace {

Json draft_json(const Sitrep& sitrep)
{
    Json items = Json::array();
    for (const Sitrep::Item& item : Sitrep::form) {
        const auto given = sitrep.items.find(item.key);
        items.push_back({{"letter", std::string(1, item.letter)},
                         {"key", item.key},
                         {"title", item.title},
                         {"text", given != sitrep.items.end() ? given->second : ""}});
    }
    return {{"sitrep_number", sitrep.number},
            {"priority", key_of(sitrep.priority)},
            {"to", sitrep.to},
            {"short", sitrep.is_short},
            {"items", items},
            {"text", sitrep.text()}};
}

std::string revision_of(const Incident& incident)
{
    return std::to_string(incident.operation.changes);
}

/// The log's own draft, with whatever the body gives in place of its parts.
void show_draft(const Request& request)
{
    std::vector<std::string_view> keys = {"operator", "priority", "to", "short"};
    std::ranges::transform(Sitrep::form, std::back_inserter(keys), &Sitrep::Item::key);
    const Json body = request.body(keys);
    const Incident incident = any_incident(request);
    const Json view = incident_view(request.station, incident);
    const auto outputs = std::ranges::count(request.station.config().outputs, OutputKind::sitrep,
                                            &OutputConfig::kind);
    const auto draft = [=, centre = request.station.config().name](const Logbook& logbook,
                                                                   const Directory& /*names*/) {
        Sitrep sitrep = draft_sitrep(view, timeline_of(incident, logbook), centre, now());
        sitrep.priority = parsed(body, "priority", named<Importance>).value_or(sitrep.priority);
        sitrep.to = text_in(body, "to").value_or(sitrep.to);
        sitrep.is_short = flag_in(body, "short").value_or(false);
        for (const Sitrep::Item& item : Sitrep::form)
            if (const std::string key(item.key); body.contains(key))
                sitrep.items[key] = *text_in(body, key.c_str(), Sitrep::max_bytes);
        Json json = draft_json(sitrep);
        json["outputs"] = outputs;
        json["revision"] = revision_of(incident);
        return json_response(json);
    };
    request.answer_from_log(request.services.searches, draft);
}

bool is_its_case(const Request& request, const Incident& incident, const std::string& named)
{
    const auto id = EntryId::parse(named);
    const auto entry = id ? request.station.journal().find(*id) : std::nullopt;
    // Its id changes if an earlier call arrives from another site, and so does a merged part's.
    return entry && entry->incident &&
           (entry->incident == incident.id ||
            std::ranges::count(incident.parts, *entry->incident, &Incident::id) != 0);
}

void approve(const Request& request)
{
    const Json body = request.body({"operator", "text", "revision"});
    const auto text = text_in(body, "text", Sitrep::max_bytes);
    if (!text)
        throw std::invalid_argument("text is needed: it is what a person has read and approves");
    Sitrep sitrep = Sitrep::parse(*text);
    const Incident incident = any_incident(request);
    if (sitrep.incident.empty())
        throw std::invalid_argument(
            fmt::format("it needs the line \"CASE: {}\" in its heading", incident.id.text()));
    if (!is_its_case(request, incident, sitrep.incident))
        throw Refusal("this SITREP was drafted for another incident");
    if (const int next = incident.operation.sitreps + 1; sitrep.number != next)
        throw Refusal(fmt::format("this is SITREP {}, but the incident's next is {}{}",
                                  sitrep.number, next,
                                  sitrep.number < next ? ": one has been approved since" : ""));
    if (text_in(body, "revision").value_or(revision_of(incident)) != revision_of(incident))
        throw Refusal("the incident has changed since this SITREP was drafted: draft it again");
    sitrep.incident = incident.id.text();
    sitrep.is_exercise |= request.station.is_exercise();
    request.record(
        {}, 0,
        SitrepApproved{request.operator_in(body), incident.id, sitrep.number, sitrep.text()});
}

} // namespace

void add_sitrep_routes(Routes& routes)
{
    routes.insert(routes.end(), {{"POST", "/api/v1/incidents/{id}/sitreps/draft", show_draft},
                                 {"POST", "/api/v1/incidents/{id}/sitreps", approve}});
}

} // namespace dsc::api
