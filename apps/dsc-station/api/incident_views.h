// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "../station.h"

// Incidents with what the log does not hold: what AIS says, and what follows from the station's
// configuration.

namespace dsc::api {

/// Shows incidents as the station stands at one moment.
class IncidentViewer {
public:
    explicit IncidentViewer(const Station& station);

    /// \param whole as Incidents::whole_of() gives it
    Json view(const Incident& whole) const;

    const std::set<std::string>& in_distress() const { return m_in_distress; }

private:
    void add_ais(Json& json, const Incident& incident) const;

    const Station& m_station;
    Places m_places;
    std::set<std::string> m_in_distress;
};

Json incident_view(const Station& station, const Incident& given);
Json open_incidents_json(const Station& station);

/// \p vessel must have a position. With \p from, it also gives the range from there.
Json vessel_json(const Vessels::Vessel& vessel, const Directory& directory,
                 std::optional<Coordinates> from = {});

/// Keeps the text of each open incident's view, so that a new alert need not wait while hundreds of
/// others are shown anew.
class IncidentTexts {
public:
    /// The open incidents, as a JSON array. Any that the log has changed is shown anew.
    std::string current(const Station& station);

    /// Shows the oldest anew for a few milliseconds, since vessels move without an entry in the
    /// log. \returns whether any has changed
    bool refresh(const Station& station);

private:
    struct Shown {
        Incident incident;
        std::string text;
        Instant made;
        std::set<std::string> offered_help;
    };

    static Shown show(const IncidentViewer& viewer, Incident whole);

    std::map<EntryId, Shown> m_shown;
};

} // namespace dsc::api
