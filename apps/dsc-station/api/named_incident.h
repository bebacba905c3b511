// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "request.h"

// Finds the incident that a request names. Each throws NotFound if there has never been one.

namespace dsc::api {

/// The one of that name, though it may have been merged. \throws Refusal if it is closed
const Incident& open_part(const Journal& journal, const std::string& name);

/// The one under which it is worked. \throws Refusal if it is closed
const Incident& open_incident(const Request& request);

Incident whole_of(const Request& request, const Incident& incident);

/// The whole of it, open or closed.
Incident any_incident(const Request& request);

} // namespace dsc::api
