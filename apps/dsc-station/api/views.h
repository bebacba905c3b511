#pragma once

#include "../station.h"

// What the station knows, as the routes and the live feed both show it.

namespace dsc::api {

Json status_json(const Station& station);
Json broadcasts_json(const Station& station);
Json feeds_json(const Station& station);

/// With what AIS says of the casualty and the vessels near it.
Json incident_view(const Station& station, const Incident& given);
Json open_incidents_json(const Station& station);

Json sounding_json(const Journal& journal);

/// These give the last \p limit, oldest first.
Json waiting_json(const Journal& journal, std::size_t limit = SIZE_MAX);
Json sent_json(const Journal& journal, std::size_t limit = SIZE_MAX);
Json transmissions_json(const Journal& journal, std::size_t limit = SIZE_MAX);

Json receptions_json(const std::vector<Reception>& receptions);

} // namespace dsc::api
