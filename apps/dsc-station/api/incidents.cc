// The routes with which an operator works an incident.

#include "../network/network.h"
#include "drafts.h"
#include "views.h"

#include <dsc/format/call_json.h>
#include <dsc/format/entry_format.h>
#include <dsc/format/field_text.h>
#include <dsc/format/incident_format.h>
#include <dsc/protocol/rules.h>
#include <dsc/station/frequencies.h>
#include <dsc/station/procedures.h>

#include <fmt/core.h>

namespace dsc::api {
namespace {

constexpr std::int64_t max_closed_listed = 1000;

const Incident& open_incident(const Request& request)
{
    const Journal& journal = request.station.journal();
    const Incident* incident = journal.incidents().find(request.parameter);
    if (incident == nullptr)
        incident_named(request.parameter, journal.logbook()); // throws if there has never been one
    if (incident == nullptr || incident->closed)
        throw Refusal("the incident is closed");
    return *incident;
}

Incident any_incident(const Request& request)
{
    const Journal& journal = request.station.journal();
    const Incident* incident = journal.incidents().find(request.parameter);
    return incident != nullptr ? *incident : incident_named(request.parameter, journal.logbook());
}

void list(const Request& request)
{
    Parameters parameters = request.parameters();
    const auto state = parameters.extract("state");
    if (!parameters.empty() || (state && state.mapped() != "open" && state.mapped() != "all"))
        throw std::invalid_argument("the query may be only state=open or state=all");
    const Journal& journal = request.station.journal();

    if (!state || state.mapped() == "open")
        return request.answer({{"incidents", open_incidents_json(request.station)}});

    const std::list<Incident> current = journal.incidents().all();
    request.answer_from_log(
        request.services.exports, [current](const Logbook& logbook, const Directory& directory) {
            std::list<Incident> all = current;
            for (const EntryId& id : logbook.incidents(Time::min(), max_closed_listed))
                if (std::ranges::count(current, id, &Incident::id) == 0 && logbook.has(id))
                    all.push_back(incident_named(id.text(), logbook));
            all.sort([](const Incident& one, const Incident& other) {
                return std::tie(one.opened, one.id) < std::tie(other.opened, other.id);
            });
            Json incidents = Json::array();
            for (const Incident& incident : all)
                incidents.push_back(incident_json(incident, directory));
            return json_response({{"incidents", incidents}});
        });
}

void report(const Request& request)
{
    const Incident incident = any_incident(request);
    const auto read = [incident, view = incident_view(request.station, incident)](
                          const Logbook& logbook, const Directory& directory) {
        Json timeline = Json::array();
        for (const Entry& entry : timeline_of(incident, logbook))
            timeline.push_back(entry_json(entry, directory));
        return json_response({{"incident", view}, {"timeline", timeline}});
    };
    request.answer_from_log(request.services.searches, read);
}

/// \p account, with whatever \p body says in place of what it said.
CallSymbols amended(DistressRelay account, const Json& body)
{
    Json typed{{"kind", "distress_relay"}, {"from", account.from.text()}};
    for (const auto& [key, field] : {std::pair("mmsi", "casualty"), std::pair("nature", "nature"),
                                     std::pair("position", "position"), std::pair("utc", "utc")})
        if (const auto text = text_in(body, key); text && as_key(*text) != "unknown")
            typed[field] = *text;
    std::vector<std::string> warnings;
    const auto given =
        std::get<DistressRelay>(parse(sendable_call_from_json(typed, Band::vhf, warnings)));

    if (body.contains("mmsi"))
        account.casualty = given.casualty;
    if (body.contains("nature"))
        account.distress.nature = given.distress.nature;
    if (body.contains("position")) {
        account.distress.position = given.distress.position;
        account.distress.expansion = given.distress.expansion;
    }
    // The old time does not go with a new position.
    if (body.contains("utc") || body.contains("position"))
        account.distress.utc = given.distress.utc;
    return encode(account);
}

void refuse_twin(const Request& request, const CallSymbols& account, const Incident* itself)
{
    const std::string mmsi = casualty_of(dissect(as_heard(account.symbols)));
    const Incident* other = request.station.journal().incidents().find(mmsi);
    if (other != nullptr && other != itself && !other->closed)
        throw Refusal(fmt::format("{} already has the open incident {}", mmsi, other->id.text()));
}

void open(const Request& request)
{
    const Json body =
        request.body({"operator", "source", "mmsi", "nature", "position", "utc", "text"});
    required_text(body, "source");
    const IncidentOpened opened{request.operator_in(body), *parsed(body, "source", named<Source>),
                                amended({AllShips{}, request.station.mmsi(), {}, {}}, body),
                                text_in(body, "text").value_or("")};
    refuse_twin(request, opened.account, nullptr);
    request.record({}, 0, opened);
}

void correct(const Request& request)
{
    const Json body = request.body({"operator", "mmsi", "nature", "position", "utc", "text"});
    const Incident& incident = open_incident(request);
    const IncidentCorrected corrected{request.operator_in(body), incident.id,
                                      amended(account_of(incident, request.station.mmsi()), body),
                                      text_in(body, "text").value_or("")};
    if (body.size() == body.count("operator") + body.count("text"))
        throw std::invalid_argument("give what is to change: mmsi, nature, position or utc");
    refuse_twin(request, corrected.account, &incident);
    request.record({}, 0, corrected);
}

void set_phase(const Request& request)
{
    const Json body = request.body({"operator", "phase"});
    required_text(body, "phase");
    request.record({}, 0,
                   PhaseSet{request.operator_in(body), open_incident(request).id,
                            *parsed(body, "phase", named<Phase>)});
}

void add_note(const Request& request)
{
    const Json body = request.body({"operator", "text"});
    request.record(
        {}, 0,
        Note{request.operator_in(body), required_text(body, "text"), any_incident(request).id});
}

void close(const Request& request)
{
    const Json body = request.body({"operator", "outcome", "text"});
    required_text(body, "outcome");
    request.record({}, 0,
                   IncidentClosed{request.operator_in(body), open_incident(request).id,
                                  *parsed(body, "outcome", named<Outcome>),
                                  text_in(body, "text").value_or("")});
}

void set_lead(const Request& request)
{
    const Json body = request.body({"operator", "centre"});
    const Station& station = request.station;
    const std::string centre = parsed(body, "centre", as_name).value_or(station.config().name);
    const auto is_centre = [&](const auto& member) {
        return member.first == centre && member.second.latest.is_centre;
    };
    if (centre != station.config().name &&
        (station.network() == nullptr ||
         std::ranges::none_of(station.network()->roster().members(), is_centre)))
        throw Refusal(fmt::format("there is no centre called {}", centre));
    request.record({}, 0, LeadSet{request.operator_in(body), open_incident(request).id, centre});
}

Draft draft_for(const Request& request, const Incident& incident, const Call& call,
                double frequency_hz)
{
    Draft draft{encode(call), frequency_hz, {}, &incident};
    for (const bool is_on_it : {true, false})
        for (const Incident::Hearing& hearing : incident.hearings)
            if ((hearing.latest.frequency_hz == frequency_hz) == is_on_it)
                draft.preferred_sites.push_back(hearing.latest.site);
    if (incident.cancelled)
        draft.warnings.emplace_back("the casualty has cancelled this alert");
    if (!incident.lead.empty() && incident.lead != request.station.config().name)
        draft.warnings.push_back(incident.lead + " leads this incident");
    return draft;
}

Draft acknowledgement(const Request& request, const Json& body)
{
    const Incident& incident = open_incident(request);
    acknowledgement_of(incident, request.station.mmsi()); // says why, if there can be none
    const std::vector<double> offered = frequencies_of(incident);
    const double frequency_hz = frequency_among(request, body, offered);
    const DistressAck ack =
        acknowledgement_of(incident, request.station.mmsi(), band_at(frequency_hz));
    Draft draft = draft_for(request, incident, ack, frequency_hz);
    draft.frequencies_hz = offered;
    check_is_offered(draft);
    if (incident.acknowledged && !incident.alerted_since_acknowledgement)
        draft.warnings.push_back(fmt::format("{} acknowledged this at {}",
                                             incident.acknowledged->by.text(),
                                             printed_time(incident.acknowledged->time)));
    if (ack.casualty->type() == StationType::man_overboard_device)
        draft.warnings.emplace_back("this switches off the man-overboard device's DSC transmitter");
    if (const auto window = acknowledgement_window(incident);
        window && now() < window->first && band_at(frequency_hz) == Band::mf_hf)
        draft.warnings.push_back(
            fmt::format("on MF/HF the ship may be sending until {}", printed_time(window->first)));
    return draft;
}

std::optional<Address> address_in(const Json& body)
{
    if (body.contains("to") && body.contains("area"))
        throw std::invalid_argument("a relay goes to one ship or to an area, not both");
    if (const auto ship = parsed(body, "to", [](const std::string& text) { return Mmsi(text); }))
        return ship->type() == StationType::group ? Address(Group{*ship}) : Address(*ship);
    return parsed(body, "area", [](const std::string& text) {
        return Address(Area::from_symbols(symbols_from_text(Field::area, text)));
    });
}

Draft relay(const Request& request, const Json& body)
{
    const Incident& incident = open_incident(request);
    std::vector heard_on = {incident.frequency_hz != 0 ? incident.frequency_hz : channel_70_hz};
    for (const Incident::Hearing& hearing : incident.hearings)
        heard_on.push_back(hearing.latest.frequency_hz);
    const double frequency_hz = frequency_among(request, body, heard_on);
    const auto to = address_in(body);
    Draft draft = draft_for(request, incident,
                            relay_of(incident, request.station.mmsi(), band_at(frequency_hz), to),
                            frequency_hz);
    // The casualty's own data goes out as it came, sensible or not, so nothing here is refused.
    for (const Objection& objection : objections_to(draft.call, band_at(frequency_hz)))
        draft.warnings.push_back(objection.text);
    return draft;
}

} // namespace

void add_incident_routes(Routes& routes)
{
    const std::string one = "/api/v1/incidents/{id}";
    routes.insert(routes.end(), {{"GET", "/api/v1/incidents", list},
                                 {"POST", "/api/v1/incidents", open},
                                 {"GET", one, report},
                                 {"POST", one + "/corrections", correct},
                                 {"POST", one + "/phase", set_phase},
                                 {"POST", one + "/lead", set_lead},
                                 {"POST", one + "/notes", add_note},
                                 {"POST", one + "/close", close}});
    add_order(routes, one + "/ack", {{"frequency_hz"}, acknowledgement});
    add_order(routes, one + "/relay", {{"to", "area", "frequency_hz"}, relay});
}

} // namespace dsc::api
