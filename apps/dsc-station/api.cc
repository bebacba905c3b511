#include "api.h"

#include "api/request.h"

#include <dsc/station/procedures.h>

#include <fmt/format.h>
#include <sodium.h>

namespace dsc {
namespace {

using api::failure;

const api::Routes& routes()
{
    static const api::Routes all = [] {
        api::Routes made;
        api::add_watch_routes(made);
        api::add_incident_routes(made);
        api::add_call_routes(made);
        return made;
    }();
    return all;
}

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
    for (const api::Route& route : routes()) {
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
