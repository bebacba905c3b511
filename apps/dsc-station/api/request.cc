#include "request.h"

#include <dsc/format/call_json.h>
#include <dsc/format/entry_format.h>
#include <dsc/format/text_file.h>
#include <dsc/station/procedures.h>

#include <fmt/format.h>

#include <charconv>

namespace dsc::api {
namespace {

constexpr std::size_t max_operator_bytes = 100;
constexpr std::size_t max_text_bytes = 10'000;

std::string percent_decoded(std::string_view text)
{
    std::string decoded;
    for (std::size_t at = 0; at < text.size(); ++at) {
        unsigned char byte = text[at] == '+' ? ' ' : text[at];
        if (byte == '%') {
            const std::string_view digits = text.substr(at + 1, 2);
            const char* end =
                std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr;
            if (end - digits.data() != 2)
                throw std::invalid_argument("the query has a % without two hex digits");
            at += 2;
        }
        decoded.push_back(static_cast<char>(byte));
    }
    return decoded;
}

Draft draft_from(const Request& request, const Composer& composer, Json& body,
                 std::vector<std::string_view> keys)
{
    keys.insert(keys.end(), composer.keys.begin(), composer.keys.end());
    body = request.body(keys);
    return composer.compose(request, body);
}

} // namespace

Parameters Request::parameters() const
{
    Parameters all;
    for (std::string_view rest = query; !rest.empty();) {
        const std::string_view pair = rest.substr(0, rest.find('&'));
        rest.remove_prefix(std::min(pair.size() + 1, rest.size()));
        const std::string_view key = pair.substr(0, pair.find('='));
        const std::string_view value = pair.substr(std::min(key.size() + 1, pair.size()));
        if (!pair.empty() && !all.emplace(percent_decoded(key), percent_decoded(value)).second)
            throw std::invalid_argument(fmt::format("{} is given twice", key));
    }
    return all;
}

Json Request::body(std::vector<std::string_view> keys) const
{
    Json json = trimmed(raw_body).empty() ? Json::object() : parse_json(raw_body);
    if (!json.is_object())
        throw std::invalid_argument("the body must be a JSON object");
    for (const auto& item : json.items())
        if (std::ranges::count(keys, item.key()) == 0)
            throw std::invalid_argument(
                fmt::format("\"{}\" is not one of {}", item.key(), fmt::join(keys, ", ")));
    return json;
}

void Request::answer(const Json& json) const
{
    respond({200, json_line(json)});
}

void Request::record(const std::string& site, double frequency_hz, const Event& event) const
{
    Journal& journal = station.journal();
    answer(entry_json(journal.record(site, frequency_hz, event), journal.directory()));
}

HttpResponse failure(unsigned status, std::string_view why)
{
    return {status, json_line({{"error", why}})};
}

std::optional<std::string> text_in(const Json& body, const char* key)
{
    if (!body.contains(key))
        return std::nullopt;
    if (!body[key].is_string() || body[key].get_ref<const std::string&>().size() > max_text_bytes)
        throw std::invalid_argument(
            fmt::format("{} must be text, of up to {} bytes", key, max_text_bytes));
    return trimmed(body[key].get<std::string>());
}

std::string required_text(const Json& body, const char* key)
{
    std::string text = text_in(body, key).value_or("");
    if (text.empty())
        throw std::invalid_argument(fmt::format("{} is needed", key));
    return text;
}

std::string operator_in(const Json& body)
{
    std::string name = text_in(body, "operator").value_or("");
    if (name.empty() || name.size() > max_operator_bytes)
        throw std::invalid_argument("operator must name who gives the order, in up to 100 bytes");
    return name;
}

double frequency_in(const Json& body, double otherwise)
{
    const Json value = body.value("frequency_hz", Json(otherwise));
    if (!value.is_number() || !(value > 0 && value < 1e10))
        throw std::invalid_argument("frequency_hz must be a frequency in hertz");
    return value;
}

void show_draft(const Request& request, const Composer& composer)
{
    Json body;
    const Draft draft = draft_from(request, composer, body, {"site"});
    const Directory& directory = request.station.journal().directory();
    Json call = call_json(draft.call);
    directory.add_names(call);
    request.answer(
        {{"incident",
          draft.incident != nullptr ? incident_json(*draft.incident, directory) : Json()},
         {"site", draft.radio.site()},
         {"frequency_hz", std::llround(draft.radio.frequency_hz())},
         {"call", call},
         {"warnings", draft.warnings}});
}

void send_draft(const Request& request, const Composer& composer)
{
    Json body;
    const Draft draft = draft_from(request, composer, body, {"operator", "site", "call"});
    CallOrdered order{operator_in(body), draft.call};
    if (body.contains("call") &&
        call_from_json(body["call"], band_at(draft.radio.frequency_hz())) != draft.call)
        throw Refusal(
            "the call would now differ from the one that was read back: look at it again");
    if (draft.incident != nullptr)
        order.for_incident = draft.incident->id;

    const Directory& directory = request.station.journal().directory();
    request.station.dispatcher().send(
        draft.radio, order, [respond = request.respond, &directory](const Entry& result) {
            const auto* failed = std::get_if<CallFailed>(&result.event);
            if (failed == nullptr)
                return respond({200, json_line(entry_json(result, directory))});
            respond(
                failure(502, (failed->result_unknown ? "it is not known whether the call went out: "
                                                     : "the call was not sent: ") +
                                 failed->reason));
        });
}

void add_order(Routes& routes, const std::string& path, const Composer& composer)
{
    routes.push_back(
        {"POST", path + "/draft", [=](const Request& request) { show_draft(request, composer); }});
    routes.push_back(
        {"POST", path, [=](const Request& request) { send_draft(request, composer); }});
}

} // namespace dsc::api
