// SPDX-License-Identifier: GPL-3.0-or-later
#include "places.h"

#include "names.h"

#include <dsc/format/field_text.h>
#include <dsc/format/places_file.h>
#include <dsc/format/rounding.h>
#include <dsc/format/text_file.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <map>
#include <regex>

namespace dsc {
namespace {

constexpr std::size_t max_file_bytes = 32 << 20;
constexpr std::size_t max_typed_bytes = 200;
constexpr std::size_t most_choices = 5;

// Places of one name that are closer than this are one place, listed twice.
constexpr double same_place_nm = 0.1;

// A hundredth of a minute. More digits would only take time to read out.
constexpr double steps_a_degree = 6000;

struct Typed {
    std::string bearing;
    std::string range;
    std::string unit;
    std::string place;
};

/// "1 1/2 miles" as "1.500 miles". Left as it is, a fraction would pass for a bearing and a range.
std::string with_decimals(const std::string& text)
{
    static const std::regex fraction(
        R"((^|[^\d.])(?:(\d{1,2}) ?(?=½|¼|¾)|(\d{1,2})[ -])?(?:([1-9])/([2-9]|10)|(½|¼|¾)))"
        R"((?= ?(?:nm|nautical|mile|cable)))",
        std::regex::icase);
    static const std::map<std::string, double> signs = {{"¼", 0.25}, {"½", 0.5}, {"¾", 0.75}};
    std::smatch parts;
    if (!std::regex_search(text, parts, fraction))
        return text;
    const double whole = std::stod('0' + parts.str(2) + parts.str(3));
    const double part =
        parts[6].matched ? signs.at(parts[6]) : std::stod(parts[4]) / std::stod(parts[5]);
    if (part >= 1)
        return text;
    return fmt::format("{}{}{:.3f}{}", parts.prefix().str(), parts.str(1), whole + part,
                       parts.suffix().str());
}

std::optional<Typed> split(const std::string& text)
{
    static const std::string bearing =
        R"((?:bearing |brg )?(\d{1,3}(?:[.,]\d)?|(?:(?:north|south|east|west)[- ]?){1,3}|[nsew]{1,3}))"
        R"((?: ?(?:°|º|degrees|deg))?(?: ?true| ?t)?)";
    static const std::string range = R"((?:range |distance )?(\d{1,3}(?:[.,]\d{1,3})?|\.\d{1,3}) ?)"
                                     R"((nmi|nm|(?:nautical )?miles?|cables?))";
    static const std::string gap = "(?:,? | ?/ ?)";
    static const std::string from = ",? (?:(?:from|of|off) )?(.+)";
    static const std::regex bearing_first(bearing + gap + range + from, std::regex::icase);
    static const std::regex range_first(range + gap + bearing + from, std::regex::icase);
    static const std::regex place_first(R"((?:from )?(.+?)[,:]? )" + bearing + gap + range,
                                        std::regex::icase);
    std::smatch parts;
    if (std::regex_match(text, parts, bearing_first))
        return Typed{parts[1], parts[2], parts[3], parts[4]};
    if (std::regex_match(text, parts, range_first))
        return Typed{parts[3], parts[1], parts[2], parts[4]};
    if (std::regex_match(text, parts, place_first))
        return Typed{parts[2], parts[3], parts[4], parts[1]};
    return std::nullopt;
}

double number_of(std::string text)
{
    std::ranges::replace(text, ',', '.');
    return std::stod(text);
}

double miles_of(const Typed& typed)
{
    constexpr double cables_a_mile = 10;
    return number_of(typed.range) /
           (lower_case(typed.unit).starts_with("cable") ? cables_a_mile : 1);
}

double bearing_of(const std::string& text)
{
    if (std::isdigit(static_cast<unsigned char>(text.front())) != 0) {
        if (number_of(text) > 360)
            throw std::invalid_argument("a bearing goes up to 360°");
        return number_of(text);
    }
    static const std::regex all_but_initials("orth|outh|ast|est|[- ]");
    constexpr auto points =
        std::to_array<std::string_view>({"n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s",
                                         "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw"});
    const std::string initials = std::regex_replace(lower_case(text), all_but_initials, "");
    return 360.0 / points.size() * static_cast<double>(index_named(points, initials));
}

} // namespace

Places::Known::Known(NamedPlace given)
    : place(std::move(given)),
      key(search_key(place.name)),
      direction(UnitVector::of(place.position))
{
}

Places Places::load(const std::filesystem::path& file, std::optional<std::string>& fault)
try {
    Places places;
    if (file.empty())
        return places;
    std::vector<std::string> faults;
    const std::vector<NamedPlace> rows = parse_places(read_file(file, max_file_bytes), faults);
    places.m_landmarks = std::make_shared<List>(rows.begin(), rows.end());
    fault = rows_left_out(file, faults);
    return places;
} catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("{}: {}", file.string(), error.what()));
}

Places Places::with_sites(const std::vector<NamedPlace>& sites) const
{
    Places places = *this;
    places.m_sites = List(sites.begin(), sites.end());
    return places;
}

std::optional<NamedPlace> Places::named(std::string_view name) const
{
    const std::string key = search_key(name);
    if (const auto site = std::ranges::find(m_sites, key, &Known::key); site != m_sites.end())
        return site->place;
    std::vector<NamedPlace> found;
    for (const Known& each : *m_landmarks)
        if (each.key == key && (found.empty() || range_nm(found.front().position,
                                                          each.place.position) > same_place_nm))
            found.push_back(each.place);
    if (found.size() <= 1)
        return found.empty() ? std::nullopt : std::optional(found.front());
    // Two names may differ only in their accents.
    if (std::ranges::count(found, name, &NamedPlace::name) == 1)
        return *std::ranges::find(found, name, &NamedPlace::name);
    std::vector<std::string> choices;
    for (const NamedPlace& each : std::span(found).first(std::min(found.size(), most_choices)))
        choices.push_back(each.name + " at " + position_text(each.position));
    throw std::invalid_argument(fmt::format("{} places have that name: {}. Use another place",
                                            found.size(), fmt::join(choices, "; ")));
}

std::optional<Places::Relative> Places::read(std::string_view text) const
{
    static const std::regex spaces("(?:\\s|\u00a0)+");
    static const std::regex is_meant(R"(\b(from|of|off|miles?|cables?)\b|[\d ]nm\b)",
                                     std::regex::icase);
    if (text.size() > max_typed_bytes)
        return std::nullopt;
    const std::string tidy = trimmed(std::regex_replace(std::string(text), spaces, " "));
    if (const auto place = tidy.empty() ? std::nullopt : named(tidy))
        return Relative{*place, place->position};
    const auto typed = split(with_decimals(tidy));
    if (!typed && !std::regex_search(tidy, is_meant))
        return std::nullopt;
    if (!typed)
        throw std::invalid_argument(
            "give a true bearing, a range in miles and a place, as 225° 5 NM from Utö");
    auto from = named(typed->place);
    if (!from && typed->place.ends_with('.'))
        from = named(typed->place.substr(0, typed->place.size() - 1));
    if (!from)
        throw std::invalid_argument(
            fmt::format("\"{}\" is neither a site with a position nor in the places file",
                        one_line(typed->place)));
    const auto [north, east] =
        place_at(from->position, bearing_of(typed->bearing), miles_of(*typed));
    return Relative{*from,
                    {std::round(north * steps_a_degree) / steps_a_degree,
                     std::round(east * steps_a_degree) / steps_a_degree}};
}

const NamedPlace* Places::nearest(Coordinates position) const
{
    const UnitVector here = UnitVector::of(position);
    double least = chord_squared_at(max_said_range_nm);
    const NamedPlace* best = nullptr;
    for (const List* list : {&m_sites, m_landmarks.get()})
        for (const Known& each : *list)
            if (const double chord = here.chord_squared(each.direction);
                chord < least &&
                (list == &m_sites || std::ranges::count(m_sites, each.key, &Known::key) == 0)) {
                least = chord;
                best = &each.place;
            }
    return best;
}

Json Places::relative_json(Coordinates position, const std::optional<NamedPlace>& reference) const
{
    const NamedPlace* from = reference ? &*reference : nearest(position);
    if (from == nullptr)
        return nullptr;
    const double miles = rounded(range_nm(from->position, position), 1);
    const int bearing = whole_bearing(from->position, position);
    return {{"from", from->name},
            {"bearing_deg", bearing},
            {"range_nm", miles},
            {"text", miles == 0
                         ? "at " + from->name
                         : fmt::format("{:03}°, {:.1f} NM from {}", bearing, miles, from->name)}};
}

std::vector<NamedPlace> sites_of(const Config& config)
{
    std::vector<NamedPlace> sites;
    for (const RadioConfig& radio : config.radios)
        if (radio.position)
            sites.push_back({radio.site, *radio.position});
    return sites;
}

} // namespace dsc
