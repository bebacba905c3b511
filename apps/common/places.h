// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "config.h"

#include <dsc/station/geodesy.h>

#include <memory>

namespace dsc {

/// The sites and the landmarks from which a position can be given. A copy is cheap.
class Places {
public:
    /// Nothing further off than this helps a ship to find a position.
    static constexpr double max_said_range_nm = 100;

    /// A position that was typed as a bearing and a range.
    struct Relative {
        NamedPlace from;
        Coordinates position;
    };

    /// Reads a places file, or none if \p file is empty. \p fault then tells of rows that were
    /// left out. \throws std::runtime_error if none of it can be read
    static Places load(const std::filesystem::path& file, std::optional<std::string>& fault);

    /// A site takes the place of any landmark of its name.
    Places with_sites(const std::vector<NamedPlace>& sites) const;

    std::size_t size() const { return m_landmarks->size(); }

    /// In any case, and with or without its accents. Empty if there is none.
    /// \throws std::invalid_argument if several have that name
    std::optional<NamedPlace> named(std::string_view name) const;

    /// Reads "225° 5 NM from Utö", "5 miles SW of Utö", "Utö 225 5 NM" or just "Utö".
    /// \returns empty for text that is not meant as such, as a latitude and a longitude are not
    /// \throws std::invalid_argument
    std::optional<Relative> read(std::string_view text) const;

    /// \p position as it is said: from \p reference, or else from the nearest place. Null if there
    /// is none near.
    Json relative_json(Coordinates position, const std::optional<NamedPlace>& reference = {}) const;

private:
    struct Known {
        explicit Known(NamedPlace given);

        NamedPlace place;
        std::string key;
        UnitVector direction;
    };
    using List = std::vector<Known>;

    const NamedPlace* nearest(Coordinates position) const;

    List m_sites;
    std::shared_ptr<const List> m_landmarks = std::make_shared<List>();
};

/// Those of \p config's radios that have a position.
std::vector<NamedPlace> sites_of(const Config& config);

} // namespace dsc
