#pragma once

#include <dsc/protocol/position.h>

// Distances and bearings on the WGS 84 ellipsoid.

namespace dsc {

/// By the shortest way.
double range_nm(Coordinates from, Coordinates to);

/// \param bearing_deg true
Coordinates place_at(Coordinates from, double bearing_deg, double range_nm);

} // namespace dsc
