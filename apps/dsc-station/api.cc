#include "api.h"

#include <dsc/format/call_json.h>
#include <dsc/format/entry_format.h>
#include <dsc/format/text_file.h>
#include <dsc/station/procedures.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sodium.h>

#include <charconv>

namespace dsc {
namespace {

constexpr std::int64_t max_log_page = 1000;
constexpr std::size_t max_operator_bytes = 100;

struct NotFound : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A request, with its path matched to a route.
struct Exchange {
    Station& station;
    std::string parameter; ///< What stood for the route's `{}`.
    std::string_view query;
    const std::string& body;
    const Respond& respond;
};

HttpResponse failure(unsigned status, std::string_view why)
{
    return {status, json_line({{"error", why}})};
}

std::int64_t number_in_query(std::string_view query, const std::string& name,
                             std::int64_t otherwise)
{
    const std::string pairs = fmt::format("&{}&", query);
    const std::size_t key = pairs.find('&' + name + '=');
    if (key == std::string::npos)
        return otherwise;
    std::int64_t value = -1;
    const char* end = std::from_chars(&pairs[key + name.size() + 2], &pairs.back(), value).ptr;
    if (*end != '&' || value < 0)
        throw std::invalid_argument(name + " must be a whole number");
    return value;
}

Json body_of(const Exchange& exchange, std::initializer_list<std::string_view> keys)
{
    Json body = trimmed(exchange.body).empty() ? Json::object() : parse_json(exchange.body);
    if (!body.is_object())
        throw std::invalid_argument("the body must be a JSON object");
    for (const auto& item : body.items())
        if (std::ranges::count(keys, item.key()) == 0)
            throw std::invalid_argument(
                fmt::format("\"{}\" is not one of {}", item.key(), fmt::join(keys, ", ")));
    return body;
}

std::optional<std::string> text_in(const Json& body, const char* key)
{
    if (body.contains(key) && !body[key].is_string())
        throw std::invalid_argument(fmt::format("{} must be text", key));
    return body.contains(key) ? std::optional(body[key].get<std::string>()) : std::nullopt;
}

void health(const Exchange& exchange)
{
    const bool watching = std::ranges::all_of(exchange.station.sites(), &Site::is_receiving);
    exchange.respond({watching ? 200U : 503U, json_line({{"watching", watching}})});
}

void list_incidents(const Exchange& exchange)
{
    Json incidents = Json::array();
    for (const Incident& incident : exchange.station.incidents().all())
        incidents.push_back(incident_json(incident));
    exchange.respond({200, json_line({{"incidents", incidents}})});
}

void list_entries(const Exchange& exchange)
{
    Json entries = Json::array();
    exchange.station.logbook().read(
        [&](const Entry& entry) { entries.push_back(entry_json(entry)); },
        number_in_query(exchange.query, "after", 0),
        std::min(number_in_query(exchange.query, "limit", max_log_page), max_log_page));
    exchange.respond({200, json_line({{"entries", entries}})});
}

struct Draft {
    const Incident& incident;
    CallSymbols call;
    Site& site;
};

template <auto Procedure>
Draft draft_for(const Exchange& exchange, const Json& body)
{
    Station& station = exchange.station;
    const Incident* incident = station.incidents().find(exchange.parameter);
    if (incident == nullptr)
        throw NotFound(fmt::format("there is no incident for {}", exchange.parameter));
    return {*incident, encode(Procedure(*incident, station.mmsi())),
            station.transmitter_for(*incident, text_in(body, "site"))};
}

template <auto Procedure>
void show_draft(const Exchange& exchange)
{
    const Draft draft = draft_for<Procedure>(exchange, body_of(exchange, {"site"}));
    exchange.respond({200, json_line({{"incident", incident_json(draft.incident)},
                                      {"site", draft.site.name()},
                                      {"frequency_hz", draft.site.frequency_hz()},
                                      {"call", call_json(draft.call)}})});
}

template <auto Procedure>
void send_draft(const Exchange& exchange)
{
    const Json body = body_of(exchange, {"operator", "site", "call"});
    const std::string operator_name = trimmed(text_in(body, "operator").value_or(""));
    if (operator_name.empty() || operator_name.size() > max_operator_bytes)
        throw std::invalid_argument("operator must name who gives the order, in up to 100 bytes");
    const Draft draft = draft_for<Procedure>(exchange, body);
    if (body.contains("call") &&
        call_from_json(body["call"], band_at(draft.site.frequency_hz())) != draft.call)
        throw Refusal("the incident has changed since the call was read back: look at it again");

    exchange.station.transmit(
        draft.site, draft.call, operator_name, [respond = exchange.respond](const Entry& result) {
            const auto* failed = std::get_if<CallFailed>(&result.event);
            respond(failed != nullptr ? failure(502, "the call was not sent: " + failed->reason)
                                      : HttpResponse{200, json_line(entry_json(result))});
        });
}

struct Route {
    std::string_view method;
    std::string_view path; ///< `{}` stands for any one segment.
    void (*serve)(const Exchange&);
};

constexpr auto routes = std::to_array<Route>({
    {"GET", "/healthz", health},
    {"GET", "/api/v1/incidents", list_incidents},
    {"GET", "/api/v1/log", list_entries},
    {"POST", "/api/v1/incidents/{}/ack/draft", show_draft<acknowledgement_of>},
    {"POST", "/api/v1/incidents/{}/ack", send_draft<acknowledgement_of>},
    {"POST", "/api/v1/incidents/{}/relay/draft", show_draft<relay_of>},
    {"POST", "/api/v1/incidents/{}/relay", send_draft<relay_of>},
});

/// The segment that stands for `{}`, if \p path fits \p pattern.
std::optional<std::string> match(std::string_view pattern, std::string_view path)
{
    const std::size_t hole = pattern.find("{}");
    if (hole == std::string_view::npos || !path.starts_with(pattern.substr(0, hole)))
        return pattern == path ? std::optional("") : std::nullopt;
    path.remove_prefix(hole);
    const std::string_view segment = path.substr(0, path.find('/'));
    if (path.substr(segment.size()) != pattern.substr(hole + 2))
        return std::nullopt;
    return std::string(segment);
}

bool carries(const HttpRequest& request, const std::string& token)
{
    constexpr std::string_view scheme = "bearer_";
    const std::string& given = request.authorization;
    return given.size() == scheme.size() + token.size() && as_key(given).starts_with(scheme) &&
           sodium_memcmp(&given[scheme.size()], token.data(), token.size()) == 0;
}

void dispatch(Station& station, const std::string& token, const HttpRequest& request,
              const Respond& respond)
{
    const std::string_view target = request.target;
    const std::string_view path = target.substr(0, target.find('?'));
    const std::string_view query = target.substr(std::min(path.size() + 1, target.size()));
    if (path.starts_with("/api/") && !carries(request, token))
        return respond(failure(401, "send the data folder's api-token as a Bearer token"));

    HttpResponse refusal = failure(404, "there is no such route");
    for (const Route& route : routes) {
        const auto parameter = match(route.path, path);
        if (parameter && route.method == request.method)
            return route.serve({station, *parameter, query, request.body, respond});
        if (parameter)
            refusal = failure(405, fmt::format("this route takes {}", route.method));
    }
    respond(refusal);
}

} // namespace

HttpServer::Handler make_api(Station& station, std::string token)
{
    return
        [&station, token = std::move(token)](const HttpRequest& request, const Respond& respond) {
            try {
                dispatch(station, token, request, respond);
            } catch (const std::invalid_argument& error) {
                respond(failure(400, error.what()));
            } catch (const NotFound& error) {
                respond(failure(404, error.what()));
            } catch (const Refusal& error) {
                respond(failure(409, error.what()));
            } catch (const std::exception& error) {
                respond(failure(500, error.what()));
            }
        };
}

} // namespace dsc
