// SPDX-License-Identifier: GPL-3.0-or-later
// The routes of the chart: its land, and positions as they are typed.

#include "request.h"

#include <dsc/format/field_text.h>
#include <dsc/protocol/typed_position.h>

#include <fmt/core.h>

namespace dsc::api {
namespace {

/// So that a form shows a position just as the station will take it.
void read_position(const Request& request)
{
    const std::string text = request.parameters()["text"];
    const Places places = request.station.places();
    const auto relative = places.read(text);
    const Coordinates place = relative ? relative->position : parse_coordinates(text);
    const HeardSymbols whole = as_heard(Position(place).symbols());
    const FinePosition fine = FinePosition::of(place);
    request.answer(
        {{"position", position_text(whole, std::nullopt).value()},
         {"full_position",
          position_text(whole, fine != FinePosition{} ? std::optional(fine) : std::nullopt)
              .value()},
         {"latitude_deg", place.latitude_deg},
         {"longitude_deg", place.longitude_deg},
         {"relative",
          places.relative_json(place, relative ? std::optional(relative->from) : std::nullopt)}});
}

void send_land(const Request& request)
{
    Parameters parameters = request.parameters({"zoom", "x", "y"});
    const auto within = [&](const char* key, int least, int most) {
        const std::int64_t value = whole_number(key, parameters[key]);
        if (value < least || value > most)
            throw std::invalid_argument(fmt::format("{} must be from {} to {}", key, least, most));
        return static_cast<int>(value);
    };
    const int zoom = within("zoom", 1, Coast::max_zoom);
    const int last = (1 << zoom) - 1;
    const Coast::Tile tile{zoom, within("x", 0, last), within("y", 0, last)};
    const auto cut = [coast = request.services.coast, tile] {
        return json_response(coast->land_in(tile));
    };
    if (!request.services.tiles.run(cut, [respond = request.respond](const auto& result) {
            guarded(respond, [&] { respond(result()); });
        }))
        throw Denial(429, "too many tiles are waiting: try again");
}

} // namespace

void add_chart_routes(Routes& routes)
{
    routes.insert(routes.end(), {{"GET", "/api/v1/position", read_position},
                                 {"GET", "/api/v1/coast", send_land}});
}

} // namespace dsc::api
