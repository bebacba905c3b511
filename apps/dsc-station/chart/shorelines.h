// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/protocol/position.h>

#include <filesystem>
#include <map>
#include <vector>

namespace dsc {

/// One resolution of the GSHHG shorelines, in the netCDF form that GMT and Debian ship. The file
/// cuts the world into square bins, and each shore into its pieces within one bin.
class Shorelines {
public:
    /// A place is land if it lies within an odd number of its bin's rings.
    struct Ring {
        std::vector<Coordinates> points; ///< Longitudes go from 0 to 360.

        /// So many of them, from the first, are a shore. The rest follow the edge of the bin.
        std::size_t shore_points = 0;
    };

    /// \throws std::runtime_error
    explicit Shorelines(const std::filesystem::path& file);
    ~Shorelines();

    Shorelines(const Shorelines&) = delete;
    Shorelines& operator=(const Shorelines&) = delete;

    /// The bins that reach into a box, whose longitudes go from 0 to 360.
    std::vector<std::size_t> bins_within(Coordinates south_west, Coordinates north_east) const;

    /// Valid until the next call.
    const std::vector<Ring>& rings_of(std::size_t bin);

private:
    std::vector<int> read(const char* variable, std::size_t first, std::size_t count) const;
    double bin_deg() const;
    std::vector<Ring> read_bin(std::size_t bin) const;

    std::filesystem::path m_path;
    int m_file = -1;
    std::map<std::size_t, std::vector<Ring>> m_recent;
};

} // namespace dsc
