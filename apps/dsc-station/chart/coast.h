// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "shorelines.h"

#include <dsc/format/json.h>

namespace dsc {

/// Cuts the land into the Web Mercator tiles of the console's chart. One thread may use it.
class Coast {
public:
    static constexpr int max_zoom = 16;

    /// Across a tile, which is four to each of its pixels.
    static constexpr int steps_a_tile = 1024;

    struct Tile {
        int zoom = 0;
        int x = 0;
        int y = 0;
    };

    /// \param folder has whichever of GSHHG's files are installed
    explicit Coast(std::filesystem::path folder) : m_folder(std::move(folder)) {}

    /// From the coarsest resolution that is fine enough, or else from the finest that can be read.
    Json land_in(Tile tile);

private:
    std::filesystem::path m_folder;
    std::map<std::string_view, Shorelines> m_open;
};

} // namespace dsc
