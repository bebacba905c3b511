// SPDX-License-Identifier: GPL-3.0-or-later
#include "shorelines.h"

#include <fmt/core.h>
#include <netcdf.h>

#include <algorithm>
#include <cmath>

namespace dsc {
namespace {

// A point is stored as two 16-bit fractions of its bin's side.
constexpr double steps_a_side = 65535;

// A screenful of tiles needs about this many.
constexpr std::size_t most_recent_bins = 64;

// Antarctica has two shores. The one that a ship meets is the edge of the ice.
constexpr int grounding_line = 6;

// The sides are numbered anticlockwise from the south. This stands for a shore that meets none.
constexpr int no_side = 4;

struct Point {
    double x; // both from 0 to 1, from the bin's south-west corner
    double y;
};

constexpr std::array<Point, 4> corners = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};

/// The bit fields of `Embedded_npts_levels_exit_entry_for_a_segment`.
struct Segment {
    explicit Segment(int bits)
        : points(static_cast<unsigned>(bits) >> 9),
          level(bits >> 6 & 7),
          first_side(bits >> 3 & 7),
          last_side(bits & 7)
    {
    }

    std::size_t points;
    int level;
    int first_side;
    int last_side;
};

/// Goes on from a piece's last point to its first along the bin's edge, by the way that does not
/// pass the south-west corner. Each such ring then marks what is across one shore from that corner.
void close_along_edge(const Segment& segment, std::vector<Point>& points)
{
    if (segment.first_side >= no_side || segment.last_side >= no_side)
        return;
    for (int side = segment.last_side; side < segment.first_side; ++side)
        points.push_back(corners.at(static_cast<std::size_t>(side) + 1));
    for (int side = segment.last_side; side > segment.first_side; --side)
        points.push_back(corners.at(static_cast<std::size_t>(side)));
}

} // namespace

Shorelines::Shorelines(const std::filesystem::path& file) : m_path(file)
{
    if (const int status = nc_open(file.c_str(), NC_NOWRITE, &m_file); status != NC_NOERR)
        throw std::runtime_error(fmt::format("{}: {}", file.string(), nc_strerror(status)));
}

Shorelines::~Shorelines()
{
    nc_close(m_file);
}

std::vector<int> Shorelines::read(const char* variable, std::size_t first, std::size_t count) const
{
    // Ten times the points of the fullest bin.
    constexpr std::size_t max_count = 2'000'000;
    std::vector<int> values(std::min(count, max_count));
    int id = 0;
    int dimensions = 0;
    int status = nc_inq_varid(m_file, variable, &id);
    if (status == NC_NOERR)
        status = nc_inq_varndims(m_file, id, &dimensions);
    if (status == NC_NOERR)
        status = dimensions == 1 && count <= max_count
                     ? nc_get_vara_int(m_file, id, &first, &count, values.data())
                     : NC_EEDGE;
    if (status != NC_NOERR)
        throw std::runtime_error(
            fmt::format("{}: {}: {}", m_path.string(), variable, nc_strerror(status)));
    return values;
}

double Shorelines::bin_deg() const
{
    return std::max(read("Bin_size_in_minutes", 0, 1).front(), 60) / 60.0;
}

std::vector<std::size_t> Shorelines::bins_within(Coordinates south_west,
                                                 Coordinates north_east) const
{
    // They are numbered in rows from the north pole, and eastwards from Greenwich.
    const double side = bin_deg();
    const auto first = [&](double degrees) { return static_cast<std::size_t>(degrees / side); };
    const auto end = [&](double degrees) {
        return static_cast<std::size_t>(std::ceil(degrees / side));
    };
    std::vector<std::size_t> bins;
    for (auto row = first(90 - north_east.latitude_deg); row < end(90 - south_west.latitude_deg);
         ++row)
        for (auto column = first(south_west.longitude_deg); column < end(north_east.longitude_deg);
             ++column)
            bins.push_back(row * end(360) + column);
    return bins;
}

const std::vector<Shorelines::Ring>& Shorelines::rings_of(std::size_t bin)
{
    if (m_recent.contains(bin))
        return m_recent.at(bin);
    if (m_recent.size() >= most_recent_bins)
        m_recent.clear();
    return m_recent.emplace(bin, read_bin(bin)).first->second;
}

std::vector<Shorelines::Ring> Shorelines::read_bin(std::size_t bin) const
{
    const double side = bin_deg();
    const auto [row, column] = std::div(static_cast<long>(bin), std::lround(360 / side));
    const Coordinates origin{90 - side * static_cast<double>(row + 1),
                             side * static_cast<double>(column)};
    std::vector<Ring> rings;
    const auto add = [&](std::span<const Point> points, std::size_t shore_points) {
        Ring& ring = rings.emplace_back(Ring{{}, shore_points});
        for (const Point& point : points)
            ring.points.push_back(
                {origin.latitude_deg + side * point.y, origin.longitude_deg + side * point.x});
    };
    const auto of_bin = [&](const char* variable) {
        return static_cast<std::size_t>(read(variable, bin, 1).front());
    };
    // The levels are sea, land, lake, island in a lake, and pond. The south-west corner's is first.
    if ((of_bin("Embedded_node_levels_in_a_bin") >> 9 & 7) % 2 == 1)
        add(corners, 0);

    const std::size_t count = of_bin("N_segments_in_a_bin");
    if (count == 0)
        return rings;
    const std::size_t first = of_bin("Id_of_first_segment_in_a_bin");
    const auto layouts = read("Embedded_npts_levels_exit_entry_for_a_segment", first, count);
    const auto starts = read("Id_of_first_point_in_a_segment", first, count);
    for (std::size_t index = 0; index < count; ++index) {
        const Segment segment(layouts[index]);
        if (segment.level == grounding_line || segment.points < 2)
            continue;
        const auto start = static_cast<std::size_t>(starts[index]);
        const auto xs = read("Relative_longitude_from_SW_corner_of_bin", start, segment.points);
        const auto ys = read("Relative_latitude_from_SW_corner_of_bin", start, segment.points);
        std::vector<Point> points;
        for (std::size_t at = 0; at < segment.points; ++at)
            points.push_back({static_cast<std::uint16_t>(xs[at]) / steps_a_side,
                              static_cast<std::uint16_t>(ys[at]) / steps_a_side});
        close_along_edge(segment, points);
        add(points, segment.points);
    }
    return rings;
}

} // namespace dsc
