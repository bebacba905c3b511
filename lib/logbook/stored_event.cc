#include "stored_event.h"

#include <dsc/format/call_json.h>

#include <nlohmann/json.hpp>

namespace dsc {
namespace {

Json stored(const EntryId& id)
{
    return {{"origin", id.origin}, {"sequence", id.sequence}};
}

Json stored(const CallSymbols& call)
{
    return {{"symbols", call.symbols}, {"expansion", call.expansion}};
}

Json stored(const CallHeard& heard)
{
    return reception_json(heard.call);
}

Json stored(const CallOrdered& order)
{
    return {{"operator", order.operator_name}, {"call", stored(order.call)}};
}

Json stored(const CallSent& sent)
{
    return {{"order", stored(sent.order)}, {"call", stored(sent.call)}};
}

Json stored(const CallFailed& failed)
{
    return {{"order", stored(failed.order)}, {"reason", failed.reason}};
}

Json stored(const EquipmentEvent& event)
{
    return {{"watching", event.watching}, {"text", event.text}};
}

EntryId order_in(const Json& json)
{
    return {json.at("order").at("origin"), json.at("order").at("sequence")};
}

CallSymbols call_in(const Json& json)
{
    return {json.at("call").at("symbols"), json.at("call").at("expansion")};
}

} // namespace

std::string store_event(const Event& event)
{
    return json_line(std::visit([](const auto& typed) { return stored(typed); }, event));
}

Event load_event(std::string_view key, std::string_view details)
{
    const Json json = Json::parse(details);
    if (key == CallHeard::key)
        return CallHeard{heard_call_from_json(json)};
    if (key == CallOrdered::key)
        return CallOrdered{json.at("operator"), call_in(json)};
    if (key == CallSent::key)
        return CallSent{order_in(json), call_in(json)};
    if (key == CallFailed::key)
        return CallFailed{order_in(json), json.at("reason")};
    if (key == EquipmentEvent::key)
        return EquipmentEvent{json.at("watching"), json.at("text")};
    throw std::runtime_error("its event is of an unknown kind");
}

} // namespace dsc
