#pragma once

#include "../http_server.h"
#include "../station.h"
#include "log_query.h"

#include <nlohmann/json.hpp>

namespace dsc::api {

/// A request, with its path matched to a route. Its functions throw std::invalid_argument.
struct Request {
    Station& station;
    std::string parameter; ///< What stood for the route's `{}`.
    std::string_view query;
    const std::string& raw_body;
    const Respond& respond;

    Parameters parameters() const;

    /// \param keys all that it may have
    Json body(std::vector<std::string_view> keys) const;

    void answer(const Json& json) const;

    /// Logs \p event, and answers with its entry.
    void record(const std::string& site, double frequency_hz, const Event& event) const;
};

HttpResponse failure(unsigned status, std::string_view why);

/// Without the spaces around it.
std::optional<std::string> text_in(const Json& body, const char* key);
std::string required_text(const Json& body, const char* key);
std::string operator_in(const Json& body);
double frequency_in(const Json& body, double otherwise);

/// Reads \p key with \p parse, and names it in any complaint.
auto parsed(const Json& body, const char* key, auto parse) -> std::optional<decltype(parse(""))>
{
    const auto text = text_in(body, key);
    try {
        return text ? std::optional(parse(*text)) : std::nullopt;
    } catch (const std::invalid_argument& error) {
        throw std::invalid_argument(std::string(key) + ": " + error.what());
    }
}

/// A call that is ready to be read back or sent.
struct Draft {
    CallSymbols call;
    RadioThread& radio;
    const Incident* incident = nullptr;
    std::vector<std::string> warnings = {};
};

/// What makes one kind of draft.
struct Composer {
    std::vector<std::string_view> keys; ///< Besides `site`, and an order's `operator` and `call`.
    Draft (*compose)(const Request&, const Json& body);
};

void show_draft(const Request& request, const Composer& composer);

/// Answers once the call has gone out, or failed to.
void send_draft(const Request& request, const Composer& composer);

struct Route {
    std::string_view method;
    std::string path; ///< `{}` stands for any one segment.
    std::function<void(const Request&)> serve;
};
using Routes = std::vector<Route>;

/// Adds \p path, which transmits, and \p path/draft, which does not.
void add_order(Routes& routes, const std::string& path, const Composer& composer);

void add_incident_routes(Routes& routes);
void add_call_routes(Routes& routes);
void add_watch_routes(Routes& routes);

} // namespace dsc::api
