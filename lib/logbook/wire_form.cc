#include <dsc/logbook/wire_form.h>

#include "entry_row.h"

#include <dsc/format/json.h>
#include <dsc/protocol/frame.h>

#include <nlohmann/json.hpp>

namespace dsc {
namespace {

constexpr std::int64_t last_time_ms = 253'402'300'799'999; // the end of the year 9999

/// What the rest of the station takes for granted of its own entries.
void check(const Entry& entry)
{
    const auto in_range = [](Time time) {
        return time >= Time() && time <= Time(Time::duration(last_time_ms));
    };
    if (!entry.id.origin.starts_with(origin_prefix(entry.station)) || entry.id.sequence <= 0 ||
        entry.id.origin.find_first_not_of("0123456789abcdef") != std::string::npos)
        throw std::invalid_argument("its id is not one that its station gives");
    if (!in_range(entry.time) || !in_range(Time(entry.lag)) ||
        !(entry.frequency_hz >= 0 && entry.frequency_hz < 1e10))
        throw std::invalid_argument("its time or frequency is out of range");
    const auto symbols = symbols_in(entry.event);
    if (symbols &&
        (symbols->size() < min_call_symbols || symbols->size() > max_call_symbols ||
         std::ranges::any_of(*symbols, [](HeardSymbol each) { return each >= symbol_count; })))
        throw std::invalid_argument("its symbols are not those of a call");
}

} // namespace

std::string to_wire(const Entry& entry)
{
    const StoredEntry stored = StoredEntry::of(entry);
    return json_line({{"origin", stored.origin},
                      {"sequence", stored.sequence},
                      {"time_ms", stored.time_ms},
                      {"site", stored.site},
                      {"frequency_hz", stored.frequency_hz},
                      {"event", stored.event},
                      {"details", stored.details},
                      {"previous", stored.previous}});
}

Entry from_wire(std::string_view line)
try {
    const Json json = parse_json(line);
    Entry entry = StoredEntry{json.at("origin"),  json.at("sequence"),     json.at("time_ms"),
                              json.at("site"),    json.at("frequency_hz"), json.at("event"),
                              json.at("details"), json.at("previous")}
                      .loaded();
    check(entry);
    return entry;
} catch (const std::exception& error) {
    throw std::invalid_argument(std::string("not an entry: ") + error.what());
}

} // namespace dsc
