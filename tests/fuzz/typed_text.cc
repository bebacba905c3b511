// What people type: fields, times, addresses, and calls as JSON.

#include "endpoint.h"
#include "fuzz.h"

#include <dsc/format/call_json.h>
#include <dsc/format/field_text.h>
#include <dsc/format/text_file.h>
#include <dsc/logbook/events.h>
#include <dsc/protocol/channel.h>
#include <dsc/protocol/typed_position.h>

#include <nlohmann/json.hpp>

namespace dsc::fuzz {

void take(const std::string& input)
{
    may_refuse([&] {
        std::vector<std::string> warnings;
        call_json(sendable_call_from_json(parse_json(input), Band::vhf, warnings));
    });
    if (input.starts_with('{'))
        return;
    for (int field = 0; field < static_cast<int>(Field::padding); ++field)
        may_refuse([&] { symbols_from_text(static_cast<Field>(field), input); });
    may_refuse([&] { parse_coordinates(input); });
    may_refuse([&] { Channel::parse(input); });
    may_refuse([&] { iso_time(parse_time(input)); });
    may_refuse([&] { Endpoint::parse(input); });
    EntryId::parse(input);
    require(one_line(input).find('\n') == std::string::npos);
}

} // namespace dsc::fuzz
