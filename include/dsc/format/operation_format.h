// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <dsc/format/directory.h>
#include <dsc/station/incidents.h>

namespace dsc {

/// Where a unit was last known to be.
struct Whereabouts {
    Coordinates place;
    Time time;
    bool is_by_ais = false;
    std::optional<double> speed_kn = {};
    std::optional<double> course_deg = {};
};

/// With its range, bearing and ETA to \p casualty.
/// \param by_ais is used unless the operator has given a later position
Json responder_json(const Logged<ResponderSet>& responder, std::optional<Coordinates> casualty,
                    const std::optional<Whereabouts>& by_ais = {});

/// Adds the responders, the persons, the notes and the SITREPs to the \p json of \p incident, and
/// the positions of relays that differ from its own.
void add_operation(Json& json, const Incident& incident, const Directory& directory);

/// Empty unless \p object has a `latitude_deg` and a `longitude_deg`.
std::optional<Coordinates> coordinates_in(const Json& object);

// These take the objects above.

/// "Tursas, proceeding, 12.0 NM off, ETA 0752 UTC: fight the fire"
std::string responder_text(const Json& responder);

/// "5 on board, 3 rescued". Empty if no number is known.
std::string persons_text(const Json& incident);

/// "A relay from 230111000 gives 59°40'N 024°12'E, 14.0 NM away"
std::string other_position_text(const Json& other);

} // namespace dsc
