// SPDX-License-Identifier: GPL-3.0-or-later
#include "named_incident.h"

#include <dsc/station/procedures.h>

namespace dsc::api {

const Incident& open_part(const Journal& journal, const std::string& name)
{
    const Incident* incident = journal.incidents().find(name);
    if (incident == nullptr)
        incident_named(name, journal.logbook()); // throws if there has never been one
    if (incident == nullptr || incident->closed)
        throw Refusal("the incident is closed");
    return *incident;
}

const Incident& open_incident(const Request& request)
{
    const Journal& journal = request.station.journal();
    return journal.incidents().head_of(open_part(journal, request.parameter));
}

Incident whole_of(const Request& request, const Incident& incident)
{
    return request.station.journal().incidents().whole_of(incident);
}

Incident any_incident(const Request& request)
{
    const Journal& journal = request.station.journal();
    const Incident* incident = journal.incidents().find(request.parameter);
    return incident != nullptr ? whole_of(request, *incident)
                               : incident_named(request.parameter, journal.logbook());
}

} // namespace dsc::api
