// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "../station.h"

#include <deque>

namespace dsc::api {

/// What the plots need and the log does not hold: each watch's noise floor, and where AIS had the
/// sender of each call. It is lost when the station stops.
class Conditions {
public:
    using Senders = std::map<EntryId, Coordinates>;

    explicit Conditions(Station& station);

    void tick();

    /// For each watch at \p site, or at every site, a few hundred means since \p since.
    Json noise_json(Time since, const std::optional<std::string>& site) const;

    /// It never changes, so that another thread can read it.
    std::shared_ptr<const Senders> senders();

private:
    struct Floor {
        Time time;
        double dbfs;
    };

    void place_sender(const Entry& entry);

    const Station& m_station;
    std::map<std::tuple<std::string, double, std::string>, std::deque<Floor>> m_floors;
    std::deque<std::pair<EntryId, Coordinates>> m_placed;
    std::shared_ptr<const Senders> m_senders; // null if m_placed has changed since
    Instant m_next_look;
};

} // namespace dsc::api
