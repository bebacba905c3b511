// SPDX-License-Identifier: GPL-3.0-or-later
#include "coast.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace dsc {
namespace {

struct Resolution {
    std::string_view name; // its file has the first letter
    int max_zoom;          // at which its errors are still about a pixel
};

// They are good to 25 km, 5 km, 1 km and 200 m, and the last is all that was surveyed.
constexpr std::array<Resolution, 5> resolutions = {
    {{"crude", 2}, {"low", 4}, {"intermediate", 6}, {"high", 8}, {"full", Coast::max_zoom}}};

constexpr double degree = std::numbers::pi / 180;

// Half a pixel. No point is given that is nearer than this to the last.
constexpr int least_step = 2;

// So that a shore's line does not end at the tile's edge.
constexpr int margin = 8;

/// Between places and the steps of one tile.
class Projection {
public:
    explicit Projection(Coast::Tile tile) : m_tiles(std::exp2(tile.zoom)), m_y(tile.y)
    {
        m_west_deg = std::fmod(360 * tile.x / m_tiles + 180, 360);
    }

    Coordinates south_west() const { return {latitude_at(m_y + 1), m_west_deg}; }
    Coordinates north_east() const { return {latitude_at(m_y), m_west_deg + 360 / m_tiles}; }

    std::array<int, 2> operator()(Coordinates place) const
    {
        constexpr double near_pole_deg = 89;
        const double north = std::asinh(
            std::tan(degree * std::clamp(place.latitude_deg, -near_pole_deg, near_pole_deg)));
        return {steps((place.longitude_deg - m_west_deg) / 360 * m_tiles),
                steps((1 - north / std::numbers::pi) / 2 * m_tiles - m_y)};
    }

private:
    static int steps(double tiles)
    {
        return static_cast<int>(std::lround(tiles * Coast::steps_a_tile));
    }

    double latitude_at(double y) const
    {
        return std::atan(std::sinh(std::numbers::pi * (1 - 2 * y / m_tiles))) / degree;
    }

    double m_tiles;
    double m_y;
    double m_west_deg;
};

/// A bit for each side of the tile that \p point lies beyond.
unsigned beyond(std::array<int, 2> point)
{
    constexpr int far = Coast::steps_a_tile + margin;
    return (point[0] < -margin ? 1U : 0U) | (point[0] > far ? 2U : 0U) |
           (point[1] < -margin ? 4U : 0U) | (point[1] > far ? 8U : 0U);
}

/// With only the points that make a difference within the tile. Null if the ring makes none.
Json ring_json(const Shorelines::Ring& ring, const Projection& project)
{
    std::vector<std::array<int, 2>> points;
    std::ranges::transform(ring.points, std::back_inserter(points), project);
    unsigned all_beyond = ~0U;
    for (const auto& point : points)
        all_beyond &= beyond(point);
    if (all_beyond != 0)
        return nullptr;

    std::vector<int> kept;
    std::size_t shore_points = 0;
    std::array<int, 2> last{};
    for (std::size_t index = 0; index < points.size(); ++index) {
        const auto& point = points[index];
        const bool is_within_shore = index > 0 && index + 1 < ring.shore_points;
        if (is_within_shore &&
            ((beyond(last) & beyond(point) & beyond(points[index + 1])) != 0 ||
             std::abs(point[0] - last[0]) + std::abs(point[1] - last[1]) < least_step))
            continue;
        kept.insert(kept.end(), point.begin(), point.end());
        shore_points += index < ring.shore_points ? 1 : 0;
        last = point;
    }
    return {{"points", kept}, {"shore_points", shore_points}};
}

Json rings_in(Coast::Tile tile, Shorelines& shorelines)
{
    const Projection project(tile);
    Json rings = Json::array();
    for (const std::size_t bin : shorelines.bins_within(project.south_west(), project.north_east()))
        for (const Shorelines::Ring& ring : shorelines.rings_of(bin))
            if (Json json = ring_json(ring, project); !json.is_null())
                rings.push_back(std::move(json));
    return rings;
}

} // namespace

Json Coast::land_in(Tile tile)
{
    std::vector<Resolution> to_try(resolutions.begin(), resolutions.end());
    const auto too_coarse = std::ranges::stable_partition(
        to_try, [&](const Resolution& each) { return each.max_zoom >= tile.zoom; });
    std::ranges::reverse(too_coarse);
    for (const Resolution& resolution : to_try) {
        const auto file = m_folder / fmt::format("binned_GSHHS_{}.nc", resolution.name.front());
        try {
            // A far finer one would have millions of points in a tile.
            constexpr int most_zooms_finer = 10;
            if (resolution.max_zoom > tile.zoom + most_zooms_finer || !exists(file))
                continue;
            Shorelines& shorelines = m_open.try_emplace(resolution.name, file).first->second;
            return {{"resolution", resolution.name}, {"rings", rings_in(tile, shorelines)}};
        } catch (const std::runtime_error& error) {
            spdlog::warn("the coastlines cannot be read: {}", error.what());
        }
    }
    return {{"resolution", nullptr}, {"rings", Json::array()}};
}

} // namespace dsc
